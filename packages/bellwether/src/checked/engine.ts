import { type Check, type Checks, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/engine';
import { type OperatorFunction, pipe, tap } from 'rxjs';
import { input } from './engine-inputs.js';
import { right } from './numbers.js';
import { calendar } from './vocabulary.js';

const exercise = is.optional(is.oneOf('european', 'american'));

const anyOf = (names: readonly string[]): Record<string, Check> =>
  Object.fromEntries(names.map((name) => [name, is.anything]));

// The engine checks their values.
const settings = is.options(anyOf(Object.keys(bare.settingsSchema.shape)));

const optionChecks: Checks<bare.ModelOptions> = {
  symbol: is.string,
  calendar,
  settings: is.optional(settings),
  trainer: is.optional(is.having('begin', 'a trainer from loadTrainer')),
  imitator: is.optional(is.function),
  forecaster: is.optional(is.function),
  coefficients: is.optional(is.object),
};
const plainOptions = is.options<bare.ModelOptions>(optionChecks);
const optionsOfModel = is.shape<bare.ModelOptions>(optionChecks);

const isModel = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && 'history' in value;

/** A model serves as its own options. */
const options: Check = (value, name) => (isModel(value) ? optionsOfModel : plainOptions)(value, name);

const model: Check = (value, name) => {
  is.that('a model from createModel or observe', isModel)(value, name);
  optionsOfModel(value, name);
};

const outlook = is.shape({ model });

const shock = is.options({
  spot: is.optional(is.numberThat('a change above -1', (change) => change > -1 && change < Infinity)),
  vol: is.optional(is.numberThat('a change from -1 up', (change) => change >= -1 && change < Infinity)),
  days: is.optional(is.integerFrom(0)),
});

const request = is.optional(
  is.options<bare.ChainRequest>({
    expiries: is.optional(is.listOf(is.string)),
    strikes: is.optional(is.listOf(is.positive)),
    rights: is.optional(is.listOf(right)),
    contracts: is.optional(
      is.listOf(
        is.shape<bare.Contract>({
          expiry: is.string,
          strike: is.positive,
          right,
          exercise,
          root: is.optional(is.string),
        }),
      ),
    ),
    exercise,
  }),
);

/** The same operator, with each input checked as it passes. */
function checkingInputs<Arguments extends unknown[], Out>(
  operator: (...given: Arguments) => OperatorFunction<bare.Input, Out>,
): (...given: Arguments) => OperatorFunction<bare.Input, Out> {
  return (...given) =>
    pipe(
      tap((each) => input(each, 'input')),
      operator(...given),
    );
}

export const createModel: typeof bare.createModel = guarded(bare.createModel, { options });
export const observe: typeof bare.observe = guarded(bare.observe, { model, input });
export const quoteChain: typeof bare.quoteChain = guarded(bare.quoteChain, { model, request });
export const describeModel: typeof bare.describeModel = guarded(bare.describeModel, {
  model,
  options: is.optional(is.options<{ until?: string }>({ until: is.optional(is.string) })),
});
export const riskOf: typeof bare.riskOf = guarded(bare.riskOf, {
  outlooks: (value, name) => (Array.isArray(value) ? is.listOf(outlook) : outlook)(value, name),
  positions: is.listOf(is.shape({ symbol: is.string, entryPrice: is.optional(is.nonNegative) })),
  options: is.optional(
    is.options<bare.RiskOptions>({
      heldAt: is.optional(is.string),
      since: is.optional(is.string),
      view: is.optional(is.oneOf('model', 'fair', 'market')),
      cost: is.optional(is.nonNegative),
      reference: is.optional(is.string),
      shocks: is.optional(is.listOf(shock)),
    }),
  ),
});

export const toDecisions: typeof bare.toDecisions = guarded(checkingInputs(bare.toDecisions), {
  calendar,
  symbol: is.optional(is.string),
});
export const toEpisodes: typeof bare.toEpisodes = guarded(bare.toEpisodes, { options });
export const toQuotes: typeof bare.toQuotes = guarded(bare.toQuotes, { request });
export const toOutlooks: typeof bare.toOutlooks = guarded(checkingInputs(bare.toOutlooks), { options });
export const priceBars: typeof bare.priceBars = guarded(checkingInputs(bare.priceBars), { options, request });
