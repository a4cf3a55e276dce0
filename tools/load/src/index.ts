export { barClose, barToQuote, timeBars, type SpeedFigures } from './scenarios/speed.js';
export { tickToQuote, timeTicks } from './scenarios/tick-speed.js';
