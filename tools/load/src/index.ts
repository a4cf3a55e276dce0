export { LocalBroker } from './harness/broker.js';
export { Child, withScope } from './harness/child.js';
export { percentile } from './harness/figures.js';
export {
  calendar,
  closeAfter,
  quotesAfter,
  SESSION_BARS,
  strikesAround,
  syntheticBars,
  tickAfter,
  writeBarFile,
} from './harness/market.js';
export { endOf, openSocket, Peer } from './harness/peer.js';
export { Api, SMALL_MODEL, spawnServer, startServer, wireBars } from './harness/server.js';
export { until } from './harness/wait.js';
export { barClose, barCloseAgainst, barToQuote, tickToQuote, type SpeedFigures } from './scenarios/speed.js';
