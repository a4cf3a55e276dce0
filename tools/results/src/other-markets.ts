import type { Backtest } from '@bellwether/research';
import { runBellwether } from '@bellwether/testing';
import { dataFile } from './data.js';
import { SCORE_COLUMNS, scoreRow } from './scores.js';
import type { Table } from './table.js';
import { PATHS } from './trades.js';

const MARKETS = [
  { name: 'GME', files: ['gme/GME_5min.csv'], flags: ['--from', '2021-01-11'] },
  {
    name: 'BTCUSDT',
    files: ['01', '02', '03'].map((month) => `history/BTCUSDT-5m-2025-${month}.csv`),
    flags: ['--market', 'crypto'],
  },
  { name: 'Toyota', files: ['markets/tokyo_7203_5m.csv'], flags: ['--market', 'jpx'] },
  { name: 'Reliance', files: ['markets/nse_RELIANCE_5m.csv'], flags: ['--market', 'nse'] },
];

/** Same-day calls, through the command line, with no events given. */
export async function otherMarketsTable(): Promise<Table> {
  const rows = [SCORE_COLUMNS];
  for (const { name, files, flags } of MARKETS) {
    const bars = files.flatMap((file) => ['--bars', dataFile(file)]);
    const terms = ['--sessions', '1', '--paths', String(PATHS), '--json'];
    const { code, stdout, stderr } = await runBellwether(['backtest', ...bars, ...flags, ...terms]);
    if (code !== 0) throw new Error(stderr);
    rows.push(scoreRow(name, (JSON.parse(stdout) as Backtest).trades));
  }
  return { title: 'Other markets', rows };
}
