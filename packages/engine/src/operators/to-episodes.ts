import { type OperatorFunction, scan } from 'rxjs';
import type { History } from '../history/history.js';
import { type Model, type ModelOptions, createModel, refit } from '../model.js';

/** Fits each closed session once and the running one at every bar, and emits the model. */
export function toEpisodes(options: ModelOptions): OperatorFunction<History, Model> {
  return scan(refit, createModel(options));
}
