import { workerData } from 'node:worker_threads';
import { loadTrainer } from '@bellwether/engine';
import { answerCalls } from '../threads/calls.js';
import { keepModels, type ModelOptions } from './models.js';

const { settings, trainer } = workerData as ModelOptions;

answerCalls(keepModels(settings, await loadTrainer(trainer)));
