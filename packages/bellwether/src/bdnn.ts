export {
  fitNetwork,
  learnNetwork,
  loadTrainer,
  predict,
  predictMean,
  updateNetwork,
  type NetworkOptions,
  type Posterior,
  type Trainer,
  type TrainerName,
  type TrainingData,
  type TrainingOptions,
} from '@bellwether/bdnn';
