export { bellwetherPath, runBellwether } from './command.js';
export { needData, needProgram, needTfjsNode } from './needs.js';
export { scratchFolder } from './scratch.js';
export { MockProvider } from './mock-provider/mock-provider.js';
export { CHROMIUM_NAMES, launchChromium } from './chromium.js';
export { brownian, equalSteps, lognormalBars, lognormalPaths } from './lognormal.js';
export { Child, withScope, type Scope } from './child.js';
export {
  calendar,
  closeAfter,
  flatPrices,
  quotesAfter,
  SESSION_BARS,
  strikesAround,
  syntheticBars,
  tickAfter,
  writeBarFile,
} from './market.js';
export { LocalBroker } from './server/broker.js';
export { startBrokers, type ClusteredBroker } from './server/brokers.js';
export { Link } from './server/link.js';
export { endOf, openSocket, Peer } from './server/peer.js';
export { Api, SMALL_MODEL, spawnServer, startServer, wireBars, type Server } from './server/server.js';
export { until } from './wait.js';
