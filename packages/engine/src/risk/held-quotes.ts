import { memoise } from '@bellwether/core-math';
import { formatTime } from '@bellwether/market';
import { type Exercise, mayExerciseEarly, payoff } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { expiryAt, presentOf } from '../outlook/present.js';
import { quoteOutlook } from '../quote-chain.js';
import { carryOf, isEve } from '../terms/carry.js';
import type { Chain, Quote } from '../terms/chain.js';
import type { HeldOption } from './holdings.js';

const ROUNDING_ERROR = 1e-12;

/** A chain of just some options, and the quote of each in their order. */
export interface HeldQuotes {
  readonly chain: Chain;
  readonly quotes: readonly Quote[];
}

export function quoteHeld(
  outlook: ReadyOutlook,
  options: readonly HeldOption[],
  styles: readonly Exercise[] = options.map(({ exercise }) => exercise),
): HeldQuotes {
  const contracts = options.map(({ contract }, index) => ({ ...contract, exercise: styles[index] }));
  const chain = quoteOutlook(outlook, { expiries: [], contracts });
  const byTerms = new Map(
    chain.quotes.map((quote) => [`${quote.expiry} ${quote.strike} ${quote.right} ${quote.exercise}`, quote]),
  );
  const textOf = memoise(formatTime);
  const quotes = options.map(
    ({ expiry, strike, right }, index) =>
      byTerms.get(`${textOf(expiry)} ${strike} ${right} ${styles[index]}`) as Quote,
  );
  return { chain, quotes };
}

/**
 * Which options take their early exercise from an anchor. On the eve of a dividend a call's choice is too close, and
 * changes too fast, to be moved.
 */
function stylesAtTicks(anchor: ReadyOutlook, options: readonly HeldOption[]): Exercise[] {
  const { model } = anchor;
  const { time } = presentOf(anchor);
  const carry = carryOf(model, time);
  const eve = isEve(model, time);
  return options.map(({ right, exercise }) =>
    mayExerciseEarly(carry, right) && !(eve && right === 'call') ? 'european' : exercise,
  );
}

/** An American quote from a European one, and the same two at a spot that was `move` lower. */
function withEarlyExercise(
  quote: Quote,
  american: Quote,
  european: Quote,
  move: number,
  price: number,
  isExercised: boolean,
): Quote {
  const sign = quote.right === 'call' ? 1 : -1;
  const gamma = american.gamma - european.gamma;
  const delta = quote.delta + american.delta - european.delta + gamma * move;
  const vega = (quote.vega ?? 0) + (american.vega ?? 0) - (european.vega ?? 0);
  const risk = european.hedgeRisk > 0 ? american.hedgeRisk / european.hedgeRisk : 1;
  return {
    ...quote,
    exercise: 'american',
    price,
    delta: isExercised ? sign : sign * Math.min(Math.max(sign * delta, 0), 1),
    gamma: isExercised ? 0 : Math.max(quote.gamma + gamma, 0),
    theta: isExercised ? american.theta : quote.theta + american.theta - european.theta,
    vega: isExercised ? null : Math.max(vega, 0),
    hedgeRisk: isExercised ? 0 : quote.hedgeRisk * risk,
    impliedVol: isExercised ? null : quote.impliedVol,
    earlyExercise: { premium: price - quote.price, now: isExercised && sign < 0 },
  };
}

/**
 * Quotes options at ticks near an anchor, whose own quotes are `exact`. Learning when to exercise is most of an American
 * price's work and little of its value. So each tick prices the options as European, and adds what early exercise added
 * at the anchor: paths scale with spot, so that is the premium of a strike which is scaled alike.
 */
export function tickQuoter(
  anchor: ReadyOutlook,
  options: readonly HeldOption[],
  exact: readonly Quote[],
): (outlook: ReadyOutlook) => HeldQuotes {
  const styles = stylesAtTicks(anchor, options);
  const isMoved = options.map(({ exercise }, index) => exercise !== styles[index]);
  const europeans = isMoved.includes(true) ? quoteHeld(anchor, options, styles).quotes : exact;
  const learnedAt = memoise((expiry: number) => expiryAt(anchor, expiry));
  const from = presentOf(anchor).spot;
  return (outlook) => {
    const { spot } = presentOf(outlook);
    const { chain, quotes } = quoteHeld(outlook, options, styles);
    const moved = quotes.map((quote, index) => {
      if (!isMoved[index]) return quote;
      const { expiry, right, strike, exercise } = options[index];
      const scaled = (strike * from) / spot;
      const value = learnedAt(expiry).value({ right, strike: scaled, exercise });
      const premium = ((value - learnedAt(expiry).value({ right, strike: scaled })) * spot) / from;
      const intrinsic = payoff(right, strike, spot);
      const isExercised = intrinsic > 0 && value <= payoff(right, scaled, from) + ROUNDING_ERROR * from;
      const price = isExercised ? intrinsic : Math.max(quote.price + premium, intrinsic);
      return withEarlyExercise(quote, exact[index], europeans[index], spot - from, price, isExercised);
    });
    return { chain, quotes: moved };
  };
}
