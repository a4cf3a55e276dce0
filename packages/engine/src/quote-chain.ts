import { newestBar, newsBefore } from '@bellwether/forecast';
import { type MarketEvent, formatTime } from '@bellwether/market';
import type { Model } from './episodes/model.js';
import { besideMarket } from './marks/add-marks.js';
import { listedIn } from './marks/listed.js';
import { surfacesOf } from './marks/surfaces.js';
import { type Outlook, type ReadyOutlook, outlookOf, readyOutlook } from './outlook/outlook.js';
import { presentOf, tickWarnings } from './outlook/present.js';
import { chainWarnings, warningsOf } from './quotes/chain-diagnostics.js';
import { listSeries } from './quotes/contracts.js';
import { quoteExpired } from './quotes/expired.js';
import { quoteSeries } from './quotes/quote-series.js';
import { eventsBetween } from './terms/carry.js';
import type { Chain, ChainRequest } from './terms/chain.js';

const formatTickTime = (time: number): string => new Date(time).toISOString().replace('.000', '');

/** The dividends, splits and news between two times, each with the value that was used. */
function eventsBefore({ model, fit }: ReadyOutlook, from: number, until: number): MarketEvent[] {
  const actions = eventsBetween(model, from, until).filter(
    ({ kind }) => kind === 'dividend' || kind === 'split',
  );
  const news = newsBefore(fit, until).filter(({ time }) => time >= from);
  return [...actions, ...news].sort((a, b) => a.time - b.time);
}

/** A contract's numbers do not depend on what else is asked for. The status goes by the bars' own time. */
export function quoteOutlook(outlook: Outlook, request: ChainRequest): Chain {
  const { model, tick } = outlook;
  const { symbol, history, warnings } = model;
  const ready = readyOutlook(outlook);
  const surfaces = ready?.market && surfacesOf(ready.market, model, presentOf(ready).time);
  const wanted = listSeries(model, request, ready && surfaces && listedIn(ready, surfaces));
  const today = history.days.at(-1);
  const time = model.time === undefined ? null : formatTime(model.time);
  const heading = {
    symbol,
    time,
    spot: tick?.price ?? (today ? newestBar(today).close : null),
    spotTime: tick ? formatTickTime(tick.time) : time,
  };
  if (!ready) return { ...heading, status: 'warming', quotes: [], ...warningsOf(warnings) };

  const now = presentOf(ready).time;
  const quotes = wanted.flatMap((series) =>
    series.expiry <= now ? quoteExpired(ready, series) : quoteSeries(ready, series),
  );
  const events = eventsBefore(ready, now, wanted.at(-1)?.expiry ?? now);
  const { warnings: marketWarnings = [], ...market } = surfaces ? besideMarket(ready, surfaces, quotes) : {};
  return {
    ...heading,
    status: model.calendar.sessionAt(now) ? 'live' : 'closed',
    quotes,
    events: events.map((event) => ({ ...event, time: formatTime(event.time) })),
    ...market,
    ...warningsOf([
      ...warnings,
      ...tickWarnings(ready),
      ...chainWarnings(model, quotes, events),
      ...marketWarnings,
    ]),
  };
}

/** The pipeline's last two stages as a plain step. A model simulates once, so further calls are cheap. */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  return quoteOutlook(outlookOf(model), request);
}
