import { type Model, upToDate } from './episodes/model.js';
import { addFair } from './fair/add-fair.js';
import { fingerprintOf } from './fingerprint.js';
import { addMarks } from './marks/add-marks.js';
import { listedIn } from './marks/listed.js';
import { markedExpiries } from './marks/marked-expiries.js';
import { markExpiries } from './marks/marks.js';
import { surfacesOf } from './marks/surfaces.js';
import { type Outlook, outlookOf, readyOutlook } from './outlook/outlook.js';
import { listSeries } from './quotes/contracts.js';
import { modelChain, warmingChain } from './quotes/model-chain.js';
import { addVerdicts } from './scan/verdicts.js';
import type { Chain, ChainRequest } from './terms/chain.js';

/**
 * The model's quotes, the market's beside them, the fair view of both, and what is worth trading. A contract's numbers
 * do not depend on what else is asked for.
 */
function chainOf(given: Outlook, request: ChainRequest): Chain {
  const outlook = readyOutlook(given);
  const surfaces = outlook && surfacesOf(outlook);
  const series = listSeries(given.model, request, surfaces && listedIn(outlook, surfaces));
  if (!outlook) return warmingChain(given);
  const chain = modelChain(outlook, series);
  if (!surfaces) return chain;
  const expiries = series.map(({ expiry }) => expiry);
  const marks = markExpiries(outlook, surfaces, Math.max(0, ...expiries));
  const marked = addMarks(chain, outlook, surfaces, markedExpiries(outlook, marks, expiries));
  return addVerdicts(addFair(marked, outlook, marks), outlook.model.calendar);
}

export function quoteOutlook(outlook: Outlook, request: ChainRequest): Chain {
  return { ...chainOf(outlook, request), fingerprint: fingerprintOf(outlook) };
}

/** The pipeline's last two stages as a plain step. A model simulates once, so further calls are cheap. */
export function quoteChain(model: Model, request: ChainRequest = {}): Chain {
  return quoteOutlook(outlookOf(upToDate(model)), request);
}
