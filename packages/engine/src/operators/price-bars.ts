import type { Bar } from '@bellwether/feed';
import { type OperatorFunction, pipe } from 'rxjs';
import type { ModelOptions } from '../model.js';
import type { Chain, ChainRequest } from '../quotes/chain.js';
import { toDecisions } from './to-decisions.js';
import { toEpisodes } from './to-episodes.js';
import { toQuotes } from './to-quotes.js';
import { toScenarios } from './to-scenarios.js';

/** Bars in, a fresh chain out after each. Send history as one array, so that it is priced once. */
export function priceBars(
  options: ModelOptions,
  request: ChainRequest = {},
): OperatorFunction<Bar | readonly Bar[], Chain> {
  return pipe(toDecisions(options.calendar), toEpisodes(options), toScenarios(), toQuotes(request));
}
