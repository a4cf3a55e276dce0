import { newestBar, newsBefore } from '@bellwether/forecast';
import { type MarketEvent, formatTime, isCorporateAction } from '@bellwether/market';
import type { Outlook, ReadyOutlook } from '../outlook/outlook.js';
import { presentOf, tickWarnings } from '../outlook/present.js';
import { diagnoseInputs } from '../terms/beside-bars.js';
import { eventsBetween } from '../terms/carry.js';
import type { Chain } from '../terms/chain.js';
import { diagnosed } from '../terms/result.js';
import { diagnoseChain } from './chain-diagnostics.js';
import type { Series } from './contracts.js';
import { quoteExpired } from './expired.js';
import { quoteSeries } from './quote-series.js';

const formatTickTime = (time: number): string => new Date(time).toISOString().replace('.000', '');

function headingOf({ model, tick }: Outlook): Pick<Chain, 'symbol' | 'time' | 'spot' | 'spotTime'> {
  const today = model.history.days.at(-1);
  const time = model.time === undefined ? null : formatTime(model.time);
  return {
    symbol: model.symbol,
    time,
    spot: tick?.price ?? (today ? newestBar(today).close : null),
    spotTime: tick ? formatTickTime(tick.time) : time,
  };
}

/** The dividends, splits and news between two times, each with the value that was used. */
function eventsBefore({ model, fit }: ReadyOutlook, from: number, until: number): MarketEvent[] {
  const actions = eventsBetween(model, from, until).filter(({ kind }) => isCorporateAction(kind));
  const news = newsBefore(fit, until).filter(({ time }) => time >= from);
  return [...actions, ...news].sort((a, b) => a.time - b.time);
}

export function warmingChain(outlook: Outlook): Chain {
  return { ...headingOf(outlook), status: 'warming', quotes: [], ...diagnosed(outlook.model.diagnostics) };
}

/** The model's own quotes, from bars and events alone. The status goes by the bars' own time. */
export function modelChain(outlook: ReadyOutlook, series: readonly Series[]): Chain {
  const { model } = outlook;
  const now = presentOf(outlook).time;
  const priced = series.flatMap((each) =>
    each.expiry <= now ? quoteExpired(outlook, each) : quoteSeries(outlook, each),
  );
  const quotes = priced.map(({ quote }) => quote);
  const events = eventsBefore(outlook, now, series.at(-1)?.expiry ?? now);
  return {
    ...headingOf(outlook),
    status: model.calendar.sessionAt(now) ? 'live' : 'closed',
    quotes,
    events: events.map((event) => ({ ...event, time: formatTime(event.time) })),
    ...diagnosed([
      ...model.diagnostics,
      ...diagnoseInputs(outlook),
      ...tickWarnings(outlook),
      ...diagnoseChain(model, quotes, events),
      ...priced.flatMap(({ diagnostics }) => diagnostics),
    ]),
  };
}
