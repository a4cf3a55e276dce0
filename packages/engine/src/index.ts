export { loadTrainer, type Trainer, type TrainerName } from '@bellwether/bdnn';
export { InputError } from '@bellwether/core-math';
export type { Episode } from './episodes/episode.js';
export type { HiddenState, Imitation, Imitator } from './imitators/imitator.js';
export { mergeInputs, type Input, type Inputs } from './inputs.js';
export { createModel, observe, type Model, type ModelOptions } from './model.js';
export { readyOutlook, type Outlook, type ReadyOutlook } from './outlook.js';
export { priceBars, toDecisions, toEpisodes, toOutlooks, toQuotes, toScenarios } from './pipeline.js';
export { PluginError } from './plugin-error.js';
export {
  FORECASTERS,
  IMITATORS,
  fingerprintPlugins,
  loadPlugins,
  type PluginNames,
  type Plugins,
} from './plugins.js';
export { baselineVolatility } from './quotes/baseline.js';
export { termsAt } from './quotes/black-scholes-terms.js';
export type { Chain, ChainEvent, ChainRequest, Contract, Quote, Status } from './quotes/chain.js';
export { CHAIN_LIMITS } from './quotes/contracts.js';
export { quoteChain } from './quotes/quote-chain.js';
export { NO_RATE } from './quotes/warnings.js';
export { splitBook } from './risk/holdings.js';
export { sumRisks, type Risk, type UnderlyingRisk } from './risk/risk.js';
export { riskOf } from './risk/risk-of.js';
export { createScenarios, type Scenarios } from './scenarios/scenarios.js';
export { YEAR_MS } from './scenarios/schedule.js';
export { settingsSchema, type Settings } from './settings.js';
export { describeModel, describeOutlook } from './view/describe-model.js';
export type { ModelView } from './view/model-view.js';
