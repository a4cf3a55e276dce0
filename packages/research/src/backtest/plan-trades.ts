import { InputError } from '@bellwether/core-math';
import { BAR_MS, type Bar, type Calendar } from '@bellwether/market';
import type { Right } from '@bellwether/rl-pricer';
import { closeAfter, entryTime } from '../scoring/sessions.js';

/** Without a first date, this many sessions train and do not trade: the baseline needs 20 nights. */
const WARM_UP_SESSIONS = 21;

export interface TradeTerms {
  readonly right: Right;
  /** The strike is spot × exp(this × the baseline's deviation to expiry). */
  readonly moneyness: number;
  /** A trade is held to the close of this many sessions, counting its first. */
  readonly sessions: number;
  /** HH:MM in the market's zone. */
  readonly entry: string;
  /** The first date on which a trade may open, and the last on which one may expire. */
  readonly from?: string;
  readonly to?: string;
}

export interface PlannedTrade extends Pick<TradeTerms, 'right' | 'moneyness'> {
  readonly time: number;
  readonly expiry: number;
}

/** Trades one after another. A session is passed over if a bar is missing at its entry or at its expiry. */
export function planTrades(
  bars: readonly Bar[],
  calendar: Calendar,
  { right, moneyness, sessions, entry, from, to }: TradeTerms,
): PlannedTrade[] {
  const barEnds = new Set(bars.map(({ time }) => time + BAR_MS));
  const traded = [
    ...new Map(
      bars.map(({ time }) => calendar.nextSession(time)).map((session) => [session.date, session]),
    ).values(),
  ];
  const candidates =
    from === undefined ? traded.slice(WARM_UP_SESSIONS) : traded.slice(1).filter(({ date }) => date >= from);

  const trades: PlannedTrade[] = [];
  for (const session of candidates) {
    const time = entryTime(session, entry, calendar);
    if (time === undefined || !barEnds.has(time) || time < (trades.at(-1)?.expiry ?? -Infinity)) continue;
    const { date, close } = closeAfter(session, sessions, calendar);
    // Many vendors have no bar for a closing auction, as Tokyo's.
    const expiry = [close, close - BAR_MS].find((end) => end > time && barEnds.has(end));
    if (expiry !== undefined && (to === undefined || date <= to))
      trades.push({ right, moneyness, time, expiry });
  }
  if (trades.length === 0) {
    const warmUp =
      from === undefined
        ? `The first ${WARM_UP_SESSIONS} only train, unless a first date is given`
        : 'The first only trains';
    throw new InputError(
      `No trade fits. The bars hold ${traded.length} sessions, from ${traded.at(0)?.date ?? 'none'} to ${traded.at(-1)?.date ?? 'none'}. ${warmUp}, and a trade needs bars that end at ${entry} and at its last close.`,
      { remedies: [{ option: 'from' }, { option: 'entry' }] },
    );
  }
  return trades;
}
