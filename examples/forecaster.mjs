// A forecaster gives the size of moves. This one keeps the built-in forecast within sessions, and expects each night to
// be like the last ten.
//   bellwether backtest --bars XYZ.csv --sessions 5 --forecaster ./forecaster.mjs

/** @type {import('bellwether/engine').Forecaster} */
export default function recentNights({ days }) {
  const squares = days
    .slice(1)
    .map(({ bars }, before) => Math.log(bars[0].close / days[before].bars.at(-1).close) ** 2)
    .slice(-10);
  const night = squares.reduce((sum, square) => sum + square, 0) / squares.length;
  return ({ kind, variance }) => (kind === 'night' && squares.length > 0 ? night : variance);
}
