import { type Model, upToDate } from './episodes/model.js';
import { addMarks } from './marks/add-marks.js';
import { listedIn } from './marks/listed.js';
import { markedExpiries } from './marks/marked-expiries.js';
import { surfacesOf } from './marks/surfaces.js';
import { type Outlook, outlookOf, readyOutlook } from './outlook/outlook.js';
import { listSeries } from './quotes/contracts.js';
import { modelChain, warmingChain } from './quotes/model-chain.js';
import type { Chain, ChainRequest } from './terms/chain.js';

/** The model's quotes, and then the market's beside them. A contract's numbers do not depend on what else is asked for. */
export function quoteOutlook(given: Outlook, request: ChainRequest): Chain {
  const outlook = readyOutlook(given);
  const surfaces = outlook && surfacesOf(outlook);
  const series = listSeries(given.model, request, surfaces && listedIn(outlook, surfaces));
  if (!outlook) return warmingChain(given);
  const chain = modelChain(outlook, series);
  if (!surfaces) return chain;
  const expiries = series.map(({ expiry }) => expiry);
  return addMarks(chain, outlook, surfaces, markedExpiries(outlook, surfaces, expiries));
}

/** The pipeline's last two stages as a plain step. A model simulates once, so further calls are cheap. */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  return quoteOutlook(outlookOf(upToDate(model)), request);
}
