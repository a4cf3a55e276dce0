// An imitator gives the shape of moves. This one resamples a session's changes, and counts each fall's size twice.
//   bellwether backtest --bars XYZ.csv --sessions 1 --imitator ./imitator.mjs

/** @type {import('bellwether/engine').Imitator} */
export default function heavierFalls({ changes }) {
  return { changes: changes.map((change) => (change < 0 ? 2 * change : change)) };
}
