export type { StoppingRule, VhmnFit } from './baum-welch.js';
export { fitVhmn, updateVhmn, type VhmnOptions } from './fit.js';
export { filterVhmn, scoreVhmn } from './inference.js';
export { learnVhmn } from './learn.js';
export type { Sequences, Vhmn } from './model.js';
export { createQuantiser, type Quantiser } from './quantiser.js';
export { sampleVhmn } from './sample.js';
