export { loadTrainer, type Trainer, type TrainerName } from '@bellwether/bdnn';
export { InputError } from '@bellwether/core-math';
export { USUAL_REFERENCES, bookCombiner, planBook, riskOf } from './book/book.js';
export { type BookPart, bookPart, parseMoment, refusedPart } from './book/part.js';
export type { Episode } from './episodes/episode.js';
export type { HiddenState, Imitation, Imitator } from './episodes/imitator.js';
export { createModel, observe, type Model, type ModelOptions } from './episodes/model.js';
export { fingerprintOf } from './fingerprint.js';
export { readyOutlook, type Outlook, type ReadyOutlook } from './outlook/outlook.js';
export { expiryAt } from './outlook/present.js';
export { priceBars, toDecisions, toEpisodes, toOutlooks, toQuotes, toScenarios } from './pipeline.js';
export {
  FORECASTERS,
  IMITATORS,
  fingerprintPlugins,
  loadPlugins,
  type PluginNames,
  type Plugins,
} from './plugins.js';
export { quoteChain, quoteOutlook } from './quote-chain.js';
export { termsAt } from './quotes/black-scholes-terms.js';
export { NO_RATE } from './quotes/chain-diagnostics.js';
export { CHAIN_LIMITS } from './quotes/contracts.js';
export { adviceOn } from './risk/band.js';
export type { BookQuery, Risk, RiskOptions, UnderlyingRisk } from './risk/risk.js';
export { candidatesIn, scanChains, type Candidate, type Scan } from './scan/scan.js';
export { DEFAULT_COSTS, multiplierOf, type ScannedChain } from './scan/trade.js';
export { addVerdicts } from './scan/verdicts.js';
export { PluginError } from './scenarios/plugin-error.js';
export { createScenarios, type Scenarios } from './scenarios/scenarios.js';
export { baselineVolatility } from './terms/baseline.js';
export type { Chain, ChainEvent, ChainRequest, Contract, Quote, Status } from './terms/chain.js';
export { mergeInputs, type Input, type Inputs } from './terms/inputs.js';
export { MEMORY_MS, compactSnapshots } from './terms/snapshots.js';
export { settingsSchema, type Settings } from './terms/settings.js';
export { describeModel, describeOutlook, type ModelView } from './view/describe-model.js';
export { fairDeviation, hedgeShift, type Opinions } from './fair/blend.js';
export { valuationsOf } from './fair/valuations.js';
export { weightsOf } from './fair/weights.js';
export { tradingTime } from './terms/trading-time.js';
