import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { settingsSchema } from '@bellwether/engine';
import { type Backtest, type Trade, summarise } from '@bellwether/research';
import { runBellwether } from '@bellwether/testing';

/** The model's constants were fitted on the first group. */
const TUNING = ['AAPL', 'BA', 'NVDA', 'SPY'];
const HELD_OUT = ['ADBE', 'ENPH', 'MSFT', 'QQQ', 'TSLA'];
const BITCOIN_MONTHS = ['01', '02', '03'];

const COLUMNS = [
  '',
  'Trades',
  'RMS / baseline',
  '95% interval',
  'Ablation',
  'No hedge',
  'Premium / cost',
  "Baseline's",
  'Within 1, 2 risks',
  "Shortfall / baseline's",
];

async function backtest(flags: readonly string[], stdin?: string): Promise<readonly Trade[]> {
  const started = performance.now();
  const { code, stdout, stderr } = await runBellwether(['backtest', '--json', ...flags], { stdin });
  if (code !== 0) throw new Error(stderr);
  const { symbol, trades } = JSON.parse(stdout) as Backtest;
  console.error(
    `${symbol}: ${trades.length} trades in ${((performance.now() - started) / 1000).toFixed(0)} s`,
  );
  return trades;
}

function row(name: string, trades: readonly Trade[]): string[] {
  const { strategies, withinOneRisk, withinTwoRisks } = summarise(trades);
  const { model, bootstrap, baseline, unhedged } = strategies;
  return [
    name,
    String(trades.length),
    model.rmsRatio.toFixed(3),
    model.rmsRatioInterval.map((end) => end.toFixed(2)).join(' to '),
    bootstrap.rmsRatio.toFixed(3),
    ...[unhedged.rmsRatio, model.premiumOverCost, baseline.premiumOverCost].map((value) => value.toFixed(2)),
    [withinOneRisk, withinTwoRisks].map((share) => `${(100 * share).toFixed(0)}%`).join(', '),
    (model.expectedShortfall / baseline.expectedShortfall).toFixed(2),
  ];
}

function meetsFedDay({ time, expiry }: Trade): boolean {
  return settingsSchema
    .parse({})
    .fedDays.some((day) => time.slice(0, 10) <= day && day <= expiry.slice(0, 10));
}

/** Backtests every symbol with the given flags, which must include `--sessions`. */
export async function backtestTable(data: string, flags: readonly string[]): Promise<string[][]> {
  const bySymbol = new Map<string, readonly Trade[]>();
  for (const symbol of [...TUNING, ...HELD_OUT]) {
    bySymbol.set(
      symbol,
      await backtest([
        '--bars',
        join(data, `history/${symbol}_5m.csv`),
        '--timezone',
        'America/Los_Angeles',
        ...flags,
      ]),
    );
  }
  const pooled = (symbols: readonly string[]): Trade[] =>
    symbols.flatMap((symbol) => bySymbol.get(symbol) ?? []);
  const all = pooled([...TUNING, ...HELD_OUT]);
  const bitcoin = BITCOIN_MONTHS.map((month) =>
    readFileSync(join(data, `history/BTCUSDT-5m-2025-${month}.csv`), 'utf8'),
  ).join('');
  return [
    COLUMNS,
    row('All nine', all),
    row('Held-out five', pooled(HELD_OUT)),
    row('Tuning four', pooled(TUNING)),
    row(
      'All nine, no Fed day',
      all.filter((trade) => !meetsFedDay(trade)),
    ),
    ...Array.from(bySymbol, ([symbol, trades]) => row(symbol, trades)),
    row('GME', await backtest(['--bars', join(data, 'gme/GME_5min.csv'), '--from', '2021-01-11', ...flags])),
    row(
      'BTCUSDT',
      await backtest(['--bars', '-', '--symbol', 'BTCUSDT', '--market', 'crypto', ...flags], bitcoin),
    ),
  ];
}
