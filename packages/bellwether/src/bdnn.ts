export {
  loadTrainer,
  type Layer,
  type NetworkOptions,
  type Posterior,
  type Trainer,
  type TrainerName,
  type TrainingData,
  type TrainingOptions,
} from '@bellwether/bdnn';
export { fitNetwork, learnNetwork, predict, predictMean, updateNetwork } from './checked/bdnn.js';
