import { formatTime } from '@bellwether/feed';
import { newestBar } from '../history/day.js';
import type { Model } from '../model.js';
import { scenariosOf } from '../scenarios/scenarios.js';
import type { Chain, ChainRequest } from './chain.js';
import { listSeries } from './contracts.js';
import { quoteExpired } from './expired.js';
import { quoteSeries } from './quote-series.js';

/**
 * Quotes a chain at the model's newest bar. Paths are simulated once a model, so further calls are cheap, and a
 * contract's numbers do not depend on what else is asked for. The status goes by the bars' own clock.
 */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  const { symbol, time, fit, history } = model;
  const wanted = listSeries(model, request);
  const today = history.days.at(-1);
  const heading = {
    symbol,
    time: time === undefined ? null : formatTime(time),
    spot: today ? newestBar(today).close : null,
  };
  if (!fit) return { ...heading, status: 'warming', quotes: [] };

  const quotes = wanted.flatMap((series) =>
    series.expiry <= fit.time
      ? quoteExpired(model, series)
      : quoteSeries(model, fit, scenariosOf(model, fit), series),
  );
  return { ...heading, status: model.calendar.sessionAt(fit.time) ? 'live' : 'closed', quotes };
}
