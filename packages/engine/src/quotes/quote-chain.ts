import { formatTime } from '@bellwether/feed';
import { newestBar } from '../history/day.js';
import type { Model } from '../model.js';
import { type Outlook, outlookOf } from '../outlook.js';
import { eventsBetween } from './carry.js';
import type { Chain, ChainRequest } from './chain.js';
import { listSeries } from './contracts.js';
import { quoteExpired } from './expired.js';
import { quoteSeries } from './quote-series.js';
import { chainWarnings, warningsOf } from './warnings.js';

/** A contract's numbers do not depend on what else is asked for. The status goes by the bars' own time. */
export function quoteOutlook(
  { model, scenarios = outlookOf(model).scenarios }: Outlook,
  request: ChainRequest,
): Chain {
  const { symbol, time, fit, history, warnings } = model;
  const wanted = listSeries(model, request);
  const today = history.days.at(-1);
  const heading = {
    symbol,
    time: time === undefined ? null : formatTime(time),
    spot: today ? newestBar(today).close : null,
  };
  if (!fit || !scenarios) return { ...heading, status: 'warming', quotes: [], ...warningsOf(warnings) };

  const quotes = wanted.flatMap((series) =>
    series.expiry <= fit.time ? quoteExpired(model, series) : quoteSeries(model, fit, scenarios, series),
  );
  const events = eventsBetween(model, fit.time, wanted.at(-1)?.expiry ?? fit.time);
  return {
    ...heading,
    status: model.calendar.sessionAt(fit.time) ? 'live' : 'closed',
    quotes,
    events: events.map((event) => ({ ...event, time: formatTime(event.time) })),
    ...warningsOf([...warnings, ...chainWarnings(model, quotes, events)]),
  };
}

/** The pipeline's last two stages as a plain step. A model simulates once, so further calls are cheap. */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  return quoteOutlook(outlookOf(model), request);
}
