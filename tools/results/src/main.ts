import { fitTrainingPart } from './fit.js';
process.stdout.write(await fitTrainingPart());
