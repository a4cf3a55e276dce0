import { type Checks, guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/rl-pricer';
import { anyNumber, numbers, right } from './numbers.js';

// The pricer checks the range of each number, so only its type is checked here.
const typedArray = is.that('a Float64Array', (value) => ArrayBuffer.isView(value));
const paths = is.shape<bare.Paths>({ count: is.integerFrom(0), years: numbers, prices: typedArray });
const rate = is.optional(anyNumber);

const option = is.shape<bare.Option>({
  right,
  strike: anyNumber,
  exercise: is.optional(is.oneOf('european', 'american')),
});
const europeanOption = is.shape<bare.Option>({
  right,
  strike: anyNumber,
  exercise: is.optional(
    is.that('"european" (learnExpiries prices early exercise)', (style) => style === 'european'),
  ),
});

const impact = is.shape<bare.MarketImpact>({
  strength: anyNumber,
  shares: anyNumber,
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
  ridge: is.optional(anyNumber),
  riskAversion: is.optional(anyNumber),
  hedgeDrift: is.optional(is.boolean),
  logDrift: is.optional(anyNumber),
};

export const runRecursion: typeof bare.runRecursion = guarded(bare.runRecursion, {
  paths,
  contract: europeanOption,
  options: is.optional(
    is.options({ ...HEDGING, splines: is.optional(anyNumber), impact: is.optional(impact) }),
  ),
});

export const impactCost: typeof bare.impactCost = guarded(bare.impactCost, {
  paths,
  contract: europeanOption,
  options: is.options({ ...HEDGING, impact }),
});

const state = is.shape<bare.MarketState>({ spot: anyNumber, years: anyNumber, varianceLeft: anyNumber });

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
        dividends: is.optional(is.listOf(is.shape<bare.Dividend>({ years: anyNumber, amount: anyNumber }))),
        expirySteps: is.optional(numbers),
      }),
    ),
  },
);
