import { InputError } from '@bellwether/core-math';
import { gaussNewton } from './gauss-newton.js';
import type { Trainer, TrainerName } from './trainer.js';

const loaders: Record<TrainerName, () => Promise<Trainer>> = {
  'gauss-newton': () => Promise.resolve(gaussNewton),
  tensorflow: async () => (await import('./tensorflow.js')).loadTensorFlowTrainer(),
};

/** TensorFlow.js is imported only when it is asked for here. */
export async function loadTrainer(name: TrainerName = 'gauss-newton'): Promise<Trainer> {
  if (!Object.hasOwn(loaders, name)) throw new InputError('The trainer must be gauss-newton or tensorflow');
  return loaders[name]();
}
