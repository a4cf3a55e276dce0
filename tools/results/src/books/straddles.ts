import { type BookPart, type ReadyOutlook, adviceOn, bookPart, expiryAt } from '@bellwether/engine';
import { BAR_MS, formatOptionSymbol } from '@bellwether/market';
import { type Stock, nyse } from '../data.js';

const COST_BP = 3;
/** Each straddle is sold for this much, so that no symbol outweighs the rest and whole shares are fine enough. */
const PREMIUM = 100_000;

/** What hedging a short straddle came to, as shares of its premium. */
export interface Hedged {
  /** The profit before the cost of trading. */
  readonly error: number;
  readonly cost: number;
  readonly trades: number;
}

export interface Straddle {
  readonly part: BookPart;
  /** In money, hedged at every bar for nothing. */
  readonly profit: number;
  readonly everyBar: Hedged;
  readonly inBand: Hedged;
  readonly hasEarnings: boolean;
}

interface Step {
  readonly outlook: ReadyOutlook;
  readonly spot: number;
  /** The move to the next bar. */
  readonly gain: number;
  /** Of the options. */
  readonly greeks: Parameters<typeof adviceOn>[1];
}

function hedge(steps: readonly Step[], unhedged: number, costBp?: number): Hedged {
  let held = 0;
  let gains = 0;
  let traded = 0;
  let trades = 0;
  for (const { outlook, spot, gain, greeks } of steps) {
    const { sharesToTrade } = adviceOn(outlook, { ...greeks, delta: greeks.delta + held }, costBp);
    held += sharesToTrade;
    gains += held * gain;
    traded += Math.abs(sharesToTrade) * spot;
    trades += Math.sign(Math.abs(sharesToTrade));
  }
  // The hedge is closed out at the end, as it is in the backtest.
  traded += Math.abs(held) * steps[steps.length - 1].spot;
  return { error: (unhedged + gains) / PREMIUM, cost: (1e-4 * COST_BP * traded) / PREMIUM, trades };
}

/**
 * Sells a European straddle at the money at the first outlook, to the close of the last one's day. Between outlooks the
 * hedge moves as it does with ticks. None is sold across a dividend, or where a bar is missing at either end.
 */
export function sellStraddle(
  { symbol, bars }: Stock,
  outlooks: readonly ReadyOutlook[],
): Straddle | undefined {
  const [{ model, fit, scenarios }] = outlooks;
  const { date, close: expiry } = nyse.nextSession(outlooks[outlooks.length - 1].fit.time);
  const events = model.history.events.filter(({ time }) => fit.time <= time && time < expiry);
  const prints = bars
    .map(({ time, close }) => ({ time: time + BAR_MS, price: close }))
    .filter(({ time }) => fit.time <= time && time <= expiry);
  const last = prints[prints.length - 1];
  if (last.time < expiry || events.some(({ kind }) => kind === 'dividend')) return undefined;

  const strike = Number(fit.spot.toFixed(2));
  const options = (['call', 'put'] as const).map((right) => ({ right, strike }));
  const shares = -PREMIUM / options.reduce((sum, option) => sum + scenarios.expiry(expiry).value(option), 0);
  const positions = options.map((option) => ({
    symbol: formatOptionSymbol({ root: symbol, expiry: date, ...option }),
    quantity: shares / 100,
  }));
  const steps = prints.slice(0, -1).map((tick, bar): Step => {
    const newest = outlooks.findLast((each) => each.fit.time <= tick.time) ?? outlooks[0];
    const outlook = { ...newest, tick: tick.time > newest.fit.time ? tick : undefined };
    const [call, put] = expiryAt(outlook, expiry).price(options);
    // A call and a put at one strike have the same hedging error.
    const greeks = {
      delta: shares * (call.delta + put.delta),
      gamma: shares * (call.gamma + put.gamma),
      hedgeRisk: -shares * (call.hedgeRisk + put.hedgeRisk),
    };
    return { outlook, spot: tick.price, gain: prints[bar + 1].price - tick.price, greeks };
  });
  const unhedged = PREMIUM + shares * Math.abs(last.price - strike);
  const everyBar = hedge(steps, unhedged);
  return {
    part: bookPart(outlooks[0], { positions }),
    profit: PREMIUM * everyBar.error,
    everyBar,
    inBand: hedge(steps, unhedged, COST_BP),
    hasEarnings: events.some(({ kind }) => kind === 'earnings'),
  };
}
