export { fitNetwork, updateNetwork } from './fit.js';
export { learnNetwork } from './learn.js';
export type { Layer } from './network.js';
export type { NetworkOptions, TrainingData, TrainingOptions } from './options.js';
export { predict, predictMean, type Posterior } from './posterior.js';
export { loadTrainer } from './trainers/load-trainer.js';
export type { Trainer, TrainerName } from './trainers/trainer.js';
