import { type History, addInputs, emptyHistory } from '@bellwether/forecast';
import type { Calendar } from '@bellwether/market';
import {
  type OperatorFunction,
  connect,
  distinctUntilChanged,
  filter,
  map,
  pipe,
  scan,
  withLatestFrom,
} from 'rxjs';
import { type Model, type ModelOptions, createModel, refit, upToDate } from './episodes/model.js';
import { type Outlook, outlookOf, withTicks } from './outlook/outlook.js';
import { quoteOutlook } from './quote-chain.js';
import { type BesideBars, addBesideBars } from './terms/beside-bars.js';
import type { Chain, ChainRequest } from './terms/chain.js';
import { type Input, type Inputs, asInputs } from './terms/inputs.js';

/**
 * Files bars by session and reads a decision from each. An input that changes nothing, such as an exact repeat, emits
 * nothing. `symbol` picks its own from the events.
 */
export function toDecisions(calendar: Calendar, symbol?: string): OperatorFunction<Input, History> {
  return pipe(
    scan((history, input: Input) => addInputs(history, asInputs(input), symbol), emptyHistory(calendar)),
    filter(({ days }) => days.length > 0),
    distinctUntilChanged(),
  );
}

/** Fits each closed session once and the running one at every bar, and emits the model. */
export function toEpisodes(options: ModelOptions): OperatorFunction<History, Model> {
  return scan(refit, createModel(options));
}

/** Adds each model's simulated futures, by its imitator and its forecaster. */
export function toScenarios(): OperatorFunction<Model, Outlook> {
  return map((model) => outlookOf(upToDate(model)));
}

/** Quotes a chain on each outlook's scenarios. Requests that share an outlook share its paths. */
export function toQuotes(request: ChainRequest = {}): OperatorFunction<Outlook, Chain> {
  return map((outlook) => quoteOutlook(outlook, request));
}

type WithTicks = BesideBars & Pick<Inputs, 'ticks'>;

/** Keeps the newest market quote of each contract. It emits for every input, so that ticks and bars pass with it. */
function besideBars({ market }: Calendar): OperatorFunction<Inputs, WithTicks> {
  return scan<Inputs, WithTicks>(
    (kept, inputs) => ({ ...addBesideBars(kept, inputs, market), ticks: inputs.ticks }),
    {},
  );
}

/**
 * A symbol's pipeline, up to where requests join it. The server, `price` and the backtest all run this. Market quotes
 * and ticks join after the scenarios, so they fit and simulate nothing.
 */
export function toOutlooks(options: ModelOptions): OperatorFunction<Input, Outlook> {
  const fromBars = pipe(toDecisions(options.calendar, options.symbol), toEpisodes(options), map(outlookOf));
  return pipe(
    map(asInputs),
    connect((inputs) => inputs.pipe(besideBars(options.calendar), withLatestFrom(inputs.pipe(fromBars)))),
    scan<[WithTicks, Outlook], Outlook, undefined>(
      (before, [{ ticks, ...kept }, outlook]) => withTicks({ ...outlook, ...kept }, before, ticks),
      undefined,
    ),
    distinctUntilChanged(
      (a, b) =>
        a.model === b.model &&
        a.tick === b.tick &&
        a.snapshots === b.snapshots &&
        a.sourceDiagnostics === b.sourceDiagnostics,
    ),
  );
}

/** Inputs in, a fresh chain out after each. Send history as one array, so that it is priced once. */
export function priceBars(options: ModelOptions, request: ChainRequest = {}): OperatorFunction<Input, Chain> {
  return pipe(toOutlooks(options), toQuotes(request));
}
