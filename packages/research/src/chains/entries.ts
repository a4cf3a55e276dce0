import { groupBy } from '@bellwether/core-math';
import { type Candidate, candidatesIn } from '@bellwether/engine';
import { BAR_MS, type Calendar, MINUTE_MS } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import { isRestruck } from '../scoring/outcomes.js';
import { closeAfter, entryTime } from '../scoring/sessions.js';
import { type Contract, type Horizon, type Moment, type PublishedQuote, horizonOf } from './moment.js';

/** Which trades to take from chains. */
export interface ScoringTerms {
  /** The first date on which a trade may open, and the last on which one may expire. */
  readonly from?: string;
  readonly to?: string;
  /** Left out: whichever is out of the money, since its quotes are the better. Hedged, the two come to the same. */
  readonly right?: Right;
  /** The strike nearest to this many deviations above the forward. Left out: at -1, 0 and 1. */
  readonly moneyness?: number;
  /** Expiries up to the close of this many sessions, counting the first. Default: 6. */
  readonly sessions?: number;
  /** For chains with no market quotes: HH:MM in the market's zone. Default: 10:30. */
  readonly entry?: string;
  /** In basis points of stock traded. Left out: nothing in the scores, and a scan's default in what was earned. */
  readonly costBps?: number;
  /** For one contract, in what was earned. Default: a scan's. */
  readonly fee?: number;
}

/** A contract to sell, or a scan's candidate. */
export interface Entry extends Contract {
  readonly quote: PublishedQuote;
  readonly moneyness: number;
  /** The price at the money: the market's, or with no market the baseline's. */
  readonly unit: number;
  readonly candidate?: Candidate;
}

const DEFAULT_SESSIONS = 6;
const WINGS = [-1, 0, 1];
/** A listed strike serves if it is within this many deviations of the one wanted. */
const NEAR_ENOUGH = 0.5;
/** Trades from snapshots that are closer together would only repeat each other. */
const BETWEEN_ENTRIES_MS = 30 * MINUTE_MS;
/** Of a snapshot's candidates, the best so many are followed. */
const MOST_CANDIDATES = 20;

export const isClose = (calendar: Calendar, time: number): boolean =>
  calendar.nextSession(time - 1).close === time;

/** Whether a snapshot from the bar that ends at `time` may open trades, when the last opened at `last`. */
export function mayEnter(
  calendar: Calendar,
  time: number,
  last: number,
  { from = '', to = '9' }: ScoringTerms,
): boolean {
  const { date } = calendar.nextSession(time - 1);
  const isDue = time - last >= BETWEEN_ENTRIES_MS || (time > last && isClose(calendar, time));
  return isDue && from <= date && date <= to;
}

/** The last expiry that a trade from `time` may have. */
export function lastExpiry(
  calendar: Calendar,
  time: number,
  { sessions = DEFAULT_SESSIONS }: ScoringTerms,
): number {
  return closeAfter(calendar.nextSession(time), sessions, calendar).close;
}

function isFreshlyQuoted({ market, fair }: PublishedQuote, time: number): boolean {
  return !!market?.impliedVol && !!fair && market.bid > 0 && Date.parse(market.time) > time - BAR_MS;
}

function nearest(
  quotes: readonly PublishedQuote[],
  distance: (quote: PublishedQuote) => number,
): PublishedQuote[] {
  return quotes
    .filter((quote) => distance(quote) <= NEAR_ENOUGH)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, 1);
}

function entriesAt(
  horizon: Horizon,
  quotes: readonly PublishedQuote[],
  candidates: readonly Candidate[],
  { right, moneyness }: ScoringTerms,
): Entry[] {
  const { forward, years, comparison } = horizon;
  const deviation = (comparison?.market.impliedVol ?? quotes[0].blackScholes.vol) * Math.sqrt(years);
  const unit = horizon.value({ right: 'call', strike: forward }, deviation).price;
  if (!(unit > 0)) return [];
  const placeOf = ({ strike }: PublishedQuote): number => Math.log(strike / forward) / deviation;
  const entryOf = (quote: PublishedQuote, place: number): Entry => ({
    expiry: Date.parse(quote.expiry),
    strike: quote.strike,
    right: quote.right,
    quote,
    moneyness: place,
    unit,
  });
  const sold = quotes.filter((quote) => quote.right === (right ?? (quote.strike < forward ? 'put' : 'call')));
  return [
    ...(moneyness === undefined ? WINGS : [moneyness]).flatMap((wanted) =>
      nearest(sold, (quote) => Math.abs(placeOf(quote) - wanted)).map((quote) => entryOf(quote, wanted)),
    ),
    ...candidates.flatMap((candidate) =>
      quotes
        .filter(
          ({ expiry, strike, right }) =>
            expiry === candidate.expiry && strike === candidate.strike && right === candidate.right,
        )
        .map((quote) => ({ ...entryOf(quote, placeOf(quote)), candidate })),
    ),
  ];
}

/** The trades that a chain opens: if it has market quotes, on those of its own bar, and else once a session. */
export function entriesIn(moment: Moment, terms: ScoringTerms): Entry[] {
  const { chain, time, calendar, conditions } = moment;
  const { to = '9', entry = '10:30', fee, costBps: cost } = terms;
  const hasMarket = chain.comparisons !== undefined;
  if (!hasMarket && time !== entryTime(calendar.nextSession(time - 1), entry, calendar)) return [];

  const last = lastExpiry(calendar, time, terms);
  const usable = chain.quotes.filter((quote) => !hasMarket || isFreshlyQuoted(quote, time));
  const inTime = [...groupBy(usable, ({ expiry }) => Date.parse(expiry))].filter(
    ([expiry]) =>
      time < expiry &&
      expiry <= last &&
      calendar.nextSession(expiry - 1).date <= to &&
      !isRestruck(conditions, time, expiry),
  );
  const candidates = candidatesIn({ ...chain, quotes: inTime.flatMap(([, quotes]) => quotes) }, calendar, {
    fee,
    cost,
  })
    .sort((a, b) => b.profitOverRisk - a.profitOverRisk)
    .slice(0, MOST_CANDIDATES);
  return inTime.flatMap(([expiry, quotes]) =>
    entriesAt(horizonOf(moment, expiry), quotes, candidates, terms),
  );
}
