import { MAX_SURPRISE } from './averages.js';
import type { VarianceCurve } from './forecast.js';
import type { Volatility } from './volatility.js';

/**
 * The leverage effect: a fall raises volatility. Log volatility moves by -strength × the sum of past returns, each
 * in a session's deviations and fading. One part fades within hours and one over days.
 */
export interface Strengths {
  readonly fast: number;
  readonly slow: number;
}

const FAST_HALF_LIFE_BARS = 10;
const SLOW_HALF_LIFE_SESSIONS = 3;
/** The forecast that the slow part's response is measured from. */
const SLOW_HORIZON_SESSIONS = 2;

/** The share of each part that outlasts some bars. */
export function persistence(sessionBars: number, bars = 1): Strengths {
  return {
    fast: Math.exp((-Math.LN2 * bars) / FAST_HALF_LIFE_BARS),
    slow: Math.exp((-Math.LN2 * bars) / (SLOW_HALF_LIFE_SESSIONS * sessionBars)),
  };
}

/** Running sums that regress each bar's log range, less what was forecast before a return, on that return. */
interface Part {
  /** The fading sum of returns, and the same with each times the log volatility that was forecast before it. */
  readonly returns: number;
  readonly forecasts: number;
  /** Over all bars: the regression's numerator, and `returns`. */
  readonly product: number;
  readonly total: number;
}

export interface LeverageSums {
  readonly fast: Part;
  readonly slow: Part;
  /** Over all bars: their number, and log range less log forecast. */
  readonly bars: number;
  readonly offset: number;
  /** Over all returns: the products of what each added to the two parts. */
  readonly squares: readonly [fast: number, both: number, slow: number];
}

const NO_PART: Part = { returns: 0, forecasts: 0, product: 0, total: 0 };
export const NO_LEVERAGE: LeverageSums = {
  fast: NO_PART,
  slow: NO_PART,
  bars: 0,
  offset: 0,
  squares: [0, 0, 0],
};

/** Takes in a step's activity, as a share of the mean that was forecast for it, before its own return. */
export function afterRange(sums: LeverageSums, surprise: number, forecast: VarianceCurve): LeverageSums {
  // Linear in the surprise, as in a gamma regression: its log would miss that falls make wild bars likelier.
  const offset = (Math.min(surprise, MAX_SURPRISE) - 1) / 2;
  const logRange = offset + Math.log(forecast(0)) / 2;
  const part = ({ returns, forecasts, product, total }: Part): Part => ({
    returns,
    forecasts,
    product: product + returns * logRange - forecasts,
    total: total + returns,
  });
  return {
    squares: sums.squares,
    fast: part(sums.fast),
    slow: part(sums.slow),
    bars: sums.bars + 1,
    offset: sums.offset + offset,
  };
}

/** Takes in a return, in its own deviations. The slow part weighs it by its variance, which is `weight` average bars. */
export function afterReturn(
  sums: LeverageSums,
  { score, weight, span }: { score: number; weight: number; span: number },
  forecast: VarianceCurve,
  sessionBars: number,
): LeverageSums {
  const kept = persistence(sessionBars, span);
  const fast = score / Math.sqrt(sessionBars);
  const slow = fast * Math.sqrt(weight);
  const part = (before: Part, share: number, added: number, horizon: number): Part => ({
    product: before.product,
    total: before.total,
    returns: share * before.returns + added,
    forecasts: share * before.forecasts + (added * Math.log(forecast(horizon))) / 2,
  });
  return {
    bars: sums.bars,
    offset: sums.offset,
    fast: part(sums.fast, kept.fast, fast, 0),
    slow: part(sums.slow, kept.slow, slow, SLOW_HORIZON_SESSIONS),
    squares: [sums.squares[0] + fast ** 2, sums.squares[1] + fast * slow, sums.squares[2] + slow ** 2],
  };
}

/** The strengths that a symbol's own bars show, unshrunk. */
export function ownLeverage(
  { fast, slow, bars, offset, squares }: LeverageSums,
  sessionBars: number,
): Strengths {
  const kept = persistence(sessionBars);
  const ff = squares[0] / (1 - kept.fast ** 2);
  const fs = squares[1] / (1 - kept.fast * kept.slow);
  const ss = squares[2] / (1 - kept.slow ** 2);
  const determinant = ff * ss - fs ** 2;
  if (!(bars > 0 && determinant > 0)) return { fast: 0, slow: 0 };
  const f = (fast.total * offset) / bars - fast.product;
  const s = (slow.total * offset) / bars - slow.product;
  return { fast: (ss * f - fs * s) / determinant, slow: (ff * s - fs * f) / determinant };
}

/**
 * A symbol's strengths, shrunk toward the pooled ones. The fast part is the better known, so it informs the slow.
 * They are read from ranges, and `gain` turns how they differ from the pool's into how squared returns do.
 */
export function leverageOf({ leverage, sessionBars, coefficients, clustering }: Volatility): Strengths {
  const prior = coefficients.leverage;
  const own = ownLeverage(leverage, sessionBars);
  const seen = leverage.bars / sessionBars;
  const shrink = (value: number, mean: number, sessions: number): number =>
    mean + ((value - mean) * seen) / (seen + sessions);
  const fast = shrink(own.fast, prior.fast.mean, prior.fast.sessions);
  const slow = shrink(
    own.slow,
    prior.slow.mean + prior.slow.perFast * (fast - prior.fast.mean),
    prior.slow.sessions,
  );
  const scaled = (value: number, mean: number): number => clustering * (mean + prior.gain * (value - mean));
  return { fast: scaled(fast, prior.fast.mean), slow: scaled(slow, prior.slow.mean) };
}
