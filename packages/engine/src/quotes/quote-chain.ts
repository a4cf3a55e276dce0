import { formatTime } from '@bellwether/feed';
import { newestBar } from '../history/day.js';
import type { Model } from '../model.js';
import { type Outlook, outlookOf } from '../outlook.js';
import type { Chain, ChainRequest } from './chain.js';
import { listSeries } from './contracts.js';
import { quoteExpired } from './expired.js';
import { quoteSeries } from './quote-series.js';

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
  const notes = warnings.length > 0 && { warnings };
  if (!fit || !scenarios) return { ...heading, status: 'warming', quotes: [], ...notes };

  const quotes = wanted.flatMap((series) =>
    series.expiry <= fit.time ? quoteExpired(model, series) : quoteSeries(model, fit, scenarios, series),
  );
  return { ...heading, status: model.calendar.sessionAt(fit.time) ? 'live' : 'closed', quotes, ...notes };
}

/** The pipeline's last two stages as a plain step. A model simulates once, so further calls are cheap. */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  return quoteOutlook(outlookOf(model), request);
}
