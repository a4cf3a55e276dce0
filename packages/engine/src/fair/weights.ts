import type { FairWeights } from '@bellwether/forecast';
import type { Model } from '../episodes/model.js';

/** What `fit` gives on the quotes that docs/results.md describes. */
export const FAIR_WEIGHTS: FairWeights = { premium: 0.1, model: 0.2, hedge: 0.7 };

export const weightsOf = ({ coefficients }: Pick<Model, 'coefficients'>): FairWeights =>
  coefficients?.fair ?? FAIR_WEIGHTS;
