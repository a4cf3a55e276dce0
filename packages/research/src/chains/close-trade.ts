import { DEFAULT_COSTS, multiplierOf } from '@bellwether/engine';
import { type Calendar, formatTime } from '@bellwether/market';
import {
  type Advice,
  type AdviceByStrategy,
  type Conditions,
  banded,
  kindsBetween,
  outcomesOf,
  saleOf,
} from '../scoring/outcomes.js';
import { type Sale, settle } from '../scoring/settle.js';
import type { Deal, Trade } from '../scoring/trade.js';
import { type ScoringTerms, isClose } from './entries.js';
import type { OpenTrade } from './open-trade.js';

interface Context {
  readonly calendar: Calendar;
  readonly conditions: Conditions;
  readonly terms: ScoringTerms;
}

function nightsBetween(calendar: Calendar, from: number, expiry: number): number {
  let nights = 0;
  for (
    let { close } = calendar.nextSession(from - 1);
    close < expiry;
    { close } = calendar.nextSession(close)
  )
    nights++;
  return nights;
}

/** What came of trading at the bid or ask, and hedging within a band. */
function dealOf(
  { entry, advice }: OpenTrade,
  sale: Sale,
  side: 'buy' | 'sell',
  hedge: Advice,
  context: Context,
): Deal {
  const { calendar, conditions, terms } = context;
  const { bid = 0, ask = 0 } = entry.quote.market ?? {};
  const mid = advice.market?.premium ?? NaN;
  const fee = (terms.fee ?? DEFAULT_COSTS.fee) / (multiplierOf(conditions.symbol, calendar) ?? Infinity);
  const costly = { ...sale, cost: (terms.costBps ?? DEFAULT_COSTS.cost) / 10_000 };
  const hedges = banded(costly, hedge, entry.unit, conditions);
  const { hedgingCost } = settle({ ...sale, cost: 0 }, mid, hedges);
  // A buyer's hedge is the seller's reversed, and costs as much to trade.
  const costs = (ask - bid) / 2 + fee + settle(costly, mid, hedges).hedgingCost - hedgingCost;
  const sign = side === 'sell' ? 1 : -1;
  return {
    stated: sign * (mid - (advice.fair?.premium ?? NaN)) - costs,
    earned: sign * (mid - hedgingCost) - costs,
  };
}

function marketFields(open: OpenTrade, sale: Sale, context: Context): Pick<Trade, 'market' | 'candidate'> {
  const { entry, times, advice } = open;
  const { market, fair } = entry.quote;
  if (!market || !fair || !advice.market || !advice.fair) return {};
  const { calendar } = context;
  const { candidate } = entry;
  return {
    market: {
      time: market.time,
      bid: market.bid,
      ask: market.ask,
      ...(open.quality && { quality: open.quality }),
      forward: open.forward,
      nights: nightsBetween(calendar, times[0], entry.expiry),
      fairRisk: fair.hedgeRisk,
      ...(!isClose(calendar, times[0]) && { soldAtBid: dealOf(open, sale, 'sell', advice.market, context) }),
    },
    ...(candidate && {
      candidate: {
        side: candidate.side,
        reason: candidate.reason,
        ...dealOf(open, sale, candidate.side, advice.fair, context),
      },
    }),
  };
}

/** Settles a trade at the stock's last price. */
export function closeTrade(open: OpenTrade, lastPrice: number, context: Context): Trade {
  const { conditions } = context;
  const { entry, times, prices, spot } = open;
  const { expiry, right, strike, moneyness, unit, quote } = entry;
  const advice = open.advice as AdviceByStrategy;
  const sale = saleOf(entry, [...times, expiry], [...prices, lastPrice], conditions);
  return {
    symbol: conditions.symbol,
    time: formatTime(times[0]),
    expiry: formatTime(expiry),
    right,
    moneyness,
    spot,
    strike,
    events: kindsBetween(conditions, times[0], expiry),
    premium: advice.model.premium,
    hedgeRisk: quote.hedgeRisk,
    hedges: banded(sale, advice.model, unit, conditions),
    outcomes: outcomesOf(sale, advice, unit, conditions),
    unit,
    ...marketFields(open, sale, context),
  };
}
