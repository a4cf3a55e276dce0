export { fitCoefficients, formatCoefficients } from './fit/fit-coefficients.js';
export { standard, trailing } from './forecasters/built-in.js';
export type { ForecastBasis, Forecaster, FutureStep } from './forecasters/forecaster.js';
export {
  type Day,
  type Step,
  MIN_STEPS,
  endOf,
  isComplete,
  newestBar,
  opensAfterNight,
  slotsIn,
} from './history/day.js';
export { decision } from './history/decision.js';
export { type History, type HistoryInputs, addInputs, emptyHistory, sameItems } from './history/history.js';
export { nightChange } from './history/nights.js';
export { SESSIONS_KEPT, sameBars } from './history/received.js';
export { eventWarnings } from './history/event-warnings.js';
export { screenWarnings } from './history/screen-warnings.js';
export { toleranceFor, usualRange } from './screen/tolerance.js';
export {
  type Coefficients,
  type FairWeights,
  DEFAULT_COEFFICIENTS,
  parseCoefficients,
} from './volatility/coefficients.js';
export { mayReportEarnings, unknownEarnings } from './volatility/unknown-earnings.js';
export { FED_DAYS } from './volatility/fed-days.js';
export { forecastVariance } from './volatility/forecast.js';
export { type Jumps, JUMP_DEVIATIONS, jumpsOf } from './volatility/jumps.js';
export { type Strengths, leverageOf, persistence } from './volatility/leverage.js';
export { volatilityOfVolatilityOf } from './volatility/misses.js';
export {
  type Aftermath,
  type SizedNews,
  aftermathFactor,
  isOver,
  listNews,
  newsBefore,
  newsBetween,
  sizeNews,
} from './volatility/news.js';
export { NIGHT_HORIZON, nightLength } from './volatility/nights.js';
export { type SlotWeights, exposure, learnTimeOfDay } from './volatility/time-of-day.js';
export { trailingVariances } from './volatility/trailing.js';
export { type Volatility, afterDay, learnVolatility } from './volatility/volatility.js';
export { clamp, winsorise } from './volatility/winsorise.js';
