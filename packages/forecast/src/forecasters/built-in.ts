import { BAR_MS } from '@bellwether/market';
import { trailingVariances } from '../volatility/trailing.js';
import type { Forecaster } from './forecaster.js';

/** The forecast of `volatility/`, which every step carries. */
export const standard: Forecaster = () => (step) => step.variance;

/** The Black-Scholes baseline's flat variance. It shows what the standard forecast adds. */
export const trailing: Forecaster = ({ days, calendar }) => {
  const { bar, night } = trailingVariances(days, calendar);
  return ({ kind, start, end }) => (kind === 'night' ? night : (bar * (end - start)) / BAR_MS);
};
