export type { Paths } from './paths.js';
export { payoff, type Right } from './payoff.js';
export { learnExpiries, type LearnOptions } from './chain/learn-expiries.js';
export { learnLegs, type LearnedExpiry } from './chain/learn-legs.js';
export type { Leg } from './chain/leg.js';
export type { LearnedOption, Option } from './chain/price-options.js';
