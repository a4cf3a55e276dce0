import { type OperatorFunction, map } from 'rxjs';
import type { Model } from '../model.js';
import { type Scenarios, scenariosOf } from '../scenarios/scenarios.js';

export interface Outlook {
  readonly model: Model;
  /** Undefined while the model is warming. */
  readonly scenarios?: Scenarios;
}

/** Adds each model's simulated futures. They are lazy, so an outlook that is dropped downstream costs no paths. */
export function toScenarios(): OperatorFunction<Model, Outlook> {
  return map((model) => ({ model, scenarios: model.fit && scenariosOf(model, model.fit) }));
}
