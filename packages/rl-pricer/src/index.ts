export type { Paths } from './paths.js';
export { payoff, type Right } from './payoff.js';
