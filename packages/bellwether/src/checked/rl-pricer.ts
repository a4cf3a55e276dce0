import { type Checks, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/rl-pricer';
import { numbers, right } from './numbers.js';

const typedArray = is.that('a Float64Array', ArrayBuffer.isView);
const paths = is.shape<bare.Paths>({ count: is.integerFrom(0), years: numbers, prices: typedArray });
const rate = is.optional(is.finite);

const option = is.shape<bare.Option>({
  right,
  strike: is.positive,
  exercise: is.optional(is.oneOf('european', 'american')),
});
const europeanOption = is.shape<bare.Option>({
  right,
  strike: is.positive,
  exercise: is.optional(
    is.that('"european" (learnExpiries prices early exercise)', (style) => style === 'european'),
  ),
});

const impact = is.shape<bare.MarketImpact>({
  strength: is.nonNegative,
  shares: is.nonNegative,
  response: is.function,
  flowRange: is.that(
    'two finite numbers',
    (range) => Array.isArray(range) && range.length === 2 && range.every(Number.isFinite),
  ),
});

/** `impactCost` takes all of the recursion's options but `splines`. */
const HEDGING: Checks<Omit<bare.RecursionOptions, 'splines' | 'impact'>> = {
  rate,
  estimator: is.optional(is.oneOf('joint', 'pooled')),
  ridge: is.optional(is.nonNegative),
  riskAversion: is.optional(is.nonNegative),
  hedgeDrift: is.optional(is.boolean),
  logDrift: is.optional(is.finite),
};

export const runRecursion: typeof bare.runRecursion = guarded(bare.runRecursion, {
  paths,
  contract: europeanOption,
  options: is.optional(
    is.options({ ...HEDGING, splines: is.optional(is.finite), impact: is.optional(impact) }),
  ),
});

export const impactCost: typeof bare.impactCost = guarded(bare.impactCost, {
  paths,
  contract: europeanOption,
  options: is.options({ ...HEDGING, impact }),
});

const state = is.shape<bare.MarketState>({ spot: is.finite, years: is.finite, varianceLeft: is.finite });

function checkedExpiry(expiry: bare.LearnedExpiry): bare.LearnedExpiry {
  return {
    ...expiry,
    price: guarded((options) => expiry.price(options), { options: is.listOf(option) }),
    value: guarded((wanted) => expiry.value(wanted), { option }),
    movedTo: guarded((moved) => checkedExpiry(expiry.movedTo(moved)), { state }),
  };
}

export const learnExpiries: typeof bare.learnExpiries = guarded(
  (given, options) => bare.learnExpiries(given, options).map(checkedExpiry),
  {
    paths: is.shape<bare.Paths>({ count: is.integerFrom(0), years: typedArray, prices: typedArray }),
    options: is.optional(
      is.options<bare.LearnOptions>({
        rate,
        yield: rate,
        dividends: is.optional(is.listOf(is.shape<bare.Dividend>({ years: is.finite, amount: is.finite }))),
        expirySteps: is.optional(numbers),
      }),
    ),
  },
);
