import type { FairWeights } from '@bellwether/forecast';
import type { Model } from '../episodes/model.js';

/** The fit to all the quotes that docs/results.md describes. */
const FAIR_WEIGHTS: FairWeights = { premium: 0.125, model: 0.19, hedge: 0.8 };

export const weightsOf = ({ coefficients }: Pick<Model, 'coefficients'>): FairWeights =>
  coefficients?.fair ?? FAIR_WEIGHTS;
