export { InputError } from '@bellwether/core-math';
export type { Chain, ChainRequest, Quote, Status } from './quotes/chain.js';
export { settingsSchema, type Settings } from './settings.js';
export type { ModelView } from './view/model-view.js';
