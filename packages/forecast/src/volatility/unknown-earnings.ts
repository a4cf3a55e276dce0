import {
  type Bar,
  type Calendar,
  type Diagnostic,
  type MarketEvent,
  listedTerms,
  warning,
} from '@bellwether/market';
import { type Day, endOf, newestBar, opensAfterNight } from '../history/day.js';

/** Funds with busy options, from memory; some indices; and the demo market. Bars cannot tell. */
const NEVER_REPORT = new Set(
  `SPY QQQ IWM DIA VOO VTI TQQQ SQQQ SPXL UPRO UDOW SOXL SOXS SMH SOXX ARKK KRE XBI XOP GDX GDXJ EEM EFA EWZ FXI KWEB
   XLB XLC XLE XLF XLI XLK XLP XLRE XLU XLV XLY GLD SLV USO UNG TLT HYG LQD IBIT VXX UVXY
   OEX TOPIX N225 NIFTY BANKNIFTY DEMO`.split(/\s+/),
);

/** False for what is known not to: a fund, an index, or anything that trades round the clock. `bars` are not empty. */
export function mayReportEarnings(symbol: string, bars: readonly Bar[], calendar: Calendar): boolean {
  const isIndex =
    /^(\^|\$|I:)/.test(symbol) ||
    listedTerms(symbol, 'nyse').exercise === 'european' ||
    bars.every(({ volume }) => volume <= 0);
  const hasNights = opensAfterNight(calendar.nextSession(bars[0].time), calendar);
  return hasNights && !isIndex && !NEVER_REPORT.has(symbol.toUpperCase());
}

/** A warning if a stock has no coming report. */
export function unknownEarnings(
  symbol: string,
  { days, events, calendar }: { days: readonly Day[]; events: readonly MarketEvent[]; calendar: Calendar },
): Diagnostic[] {
  const today = days[days.length - 1];
  const now = endOf(newestBar(today));
  if (
    !mayReportEarnings(symbol, today.bars, calendar) ||
    events.some(({ kind, time }) => kind === 'earnings' && time >= now)
  )
    return [];
  const message = `No coming earnings date is known for ${symbol}. If it reports before an expiry, those prices are far too low: give the date as an event.`;
  return [warning('earnings-unknown', message, { remedies: [{ option: 'events' }] })];
}
