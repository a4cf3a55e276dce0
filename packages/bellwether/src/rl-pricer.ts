export {
  type Dividend,
  type EarlyExercise,
  type Exercise,
  type ImpactCost,
  type LearnedExpiry,
  type LearnedOption,
  type LearnOptions,
  type MarketImpact,
  type MarketState,
  type Option,
  type Paths,
  type Recursion,
  type RecursionOptions,
  type Right,
} from '@bellwether/rl-pricer';
export { impactCost, learnExpiries, runRecursion } from './checked/rl-pricer.js';
