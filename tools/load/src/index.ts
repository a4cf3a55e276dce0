export { percentile } from './figures.js';
export { barClose, barCloseAgainst, barToQuote, tickToQuote, type SpeedFigures } from './scenarios/speed.js';
