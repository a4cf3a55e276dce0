import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '@bellwether/core-math';
import type { ModelOptions } from '@bellwether/engine';
import { DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { formatTime } from '@bellwether/market';
import { readBars, readEvents, readMarketQuotes } from '@bellwether/readers';
import {
  type Sample,
  type Trade,
  describeQuotedBacktest,
  fitWeights,
  rmsRatio,
  samplesOf,
  summarise,
  walkQuotes,
} from '@bellwether/research';
import { dataFile, nyse } from './data.js';
import { markdown } from './table.js';

const MONTHS = [
  {
    month: '2026-03',
    barsOf: (symbol: string) => `quotes/2026-03/bars/${symbol}_5m.csv.gz`,
    events: 'quotes/2026-03/events.csv',
  },
  { month: '2025-06', barsOf: (symbol: string) => `history-2025/${symbol}_5m.csv`, events: 'events.csv' },
];
const SETTINGS = { paths: 1000, rate: 0.04 };
const SESSIONS = 6;
/** No strike is listed this far out, so only a scan's candidates are followed. */
const OUT_OF_REACH = 100;

interface Quoted {
  readonly name: string;
  readonly options: ModelOptions;
  readonly history: Parameters<typeof walkQuotes>[1];
}

async function* readQuoted(): AsyncGenerator<Quoted> {
  const reading = { calendar: nyse, timezone: 'America/New_York' };
  for (const { month, barsOf, events: eventFile } of MONTHS) {
    const { events } = await readEvents(dataFile(eventFile), { calendar: nyse });
    const folder = dataFile(`quotes/${month}/quotes`);
    for (const file of readdirSync(folder)) {
      const [symbol] = file.split('.');
      const { bars } = await readBars(dataFile(barsOf(symbol)), reading);
      const { snapshots } = await readMarketQuotes(join(folder, file), { calendar: nyse });
      const options = { symbol, calendar: nyse, settings: SETTINGS };
      yield { name: `${month}-${symbol}`, options, history: { bars, events, marketQuotes: snapshots } };
    }
  }
}

/** Each symbol's items are kept in `folder`, and read back if there. */
async function onEach<Item>(folder: string, kind: string, run: (quoted: Quoted) => Item[]): Promise<Item[]> {
  mkdirSync(folder, { recursive: true });
  const items: Item[] = [];
  for await (const quoted of readQuoted()) {
    const file = join(folder, `${kind}-${quoted.name}.json`);
    if (!existsSync(file)) writeFileSync(file, JSON.stringify(run(quoted)));
    items.push(...(JSON.parse(readFileSync(file, 'utf8')) as Item[]));
  }
  return items;
}

/** What a scan chose on each run of days, under the weights of the other days. */
function candidatesOf({ options, history }: Quoted, { folds }: ReturnType<typeof fitWeights>): Trade[] {
  return folds.flatMap(({ from, to, weights }) => {
    const marketQuotes = history.marketQuotes.filter(({ time }) => formatTime(time).slice(0, 10) <= to);
    const coefficients = { ...DEFAULT_COEFFICIENTS, fair: weights };
    const terms = { from, sessions: SESSIONS, moneyness: OUT_OF_REACH };
    return walkQuotes({ ...options, coefficients }, { ...history, marketQuotes }, terms).filter(
      ({ events }) => !events.includes('earnings'),
    );
  });
}

function fairOver(name: string, trades: readonly Trade[]): string[] {
  const cells = (['market', 'marketLessPremium'] as const).map((rival) => {
    const { value, interval } = rmsRatio(trades, 'fair', rival);
    return `${value.toFixed(3)} (${interval.map((end) => end.toFixed(2)).join(' to ')})`;
  });
  const within = mean(
    trades.map(({ outcomes: { fair }, market }) =>
      Number(!!fair && !!market && Math.abs(fair.premium - fair.hedgingCost) <= market.fairRisk),
    ),
  );
  return [name, String(trades.length), ...cells, within.toFixed(2)];
}

/** The fair view's weights, and its figures on days left out of their fit. */
export async function againstMarket(folder: string): Promise<string> {
  const samples = await onEach<Sample>(folder, 'samples', ({ options, history }) =>
    samplesOf(options, history, { sessions: SESSIONS }),
  );
  const fit = fitWeights(samples);
  const { weights, folds, leftOut: trades } = fit;
  const candidates = await onEach(folder, 'candidates', (quoted) => candidatesOf(quoted, fit));
  const summary = summarise(trades, candidates);
  const { tables } = describeQuotedBacktest({
    symbol: '',
    costBps: 0,
    summary,
    trades,
    candidates,
    diagnostics: [],
    warnings: [],
  });
  const isFund = ({ symbol }: Trade): boolean => ['SPY', 'IWM'].includes(symbol);
  const parts = [
    ['Fair view', 'Trades', 'Over the market', 'Over the market less its premium', 'Within one risk'],
    fairOver('All', trades),
    ...['2025', '2026'].map((year) =>
      fairOver(
        year,
        trades.filter(({ time }) => time.startsWith(year)),
      ),
    ),
    fairOver('Funds', trades.filter(isFund)),
    fairOver(
      'Stocks',
      trades.filter((trade) => !isFund(trade)),
    ),
    fairOver('With no weight on the model', fitWeights(samples.map(withoutModel)).leftOut),
  ];
  const text = [...tables.map(({ columns, rows }) => [columns, ...rows]), parts].map((rows) =>
    markdown({ title: '', rows }),
  );
  return [JSON.stringify({ weights, folds, earned: summary.earned }, null, 2), ...text].join('\n');
}

/** As if the model always agreed with the market. Its clock still carries old quotes forward. */
function withoutModel(sample: Sample): Sample {
  return {
    ...sample,
    steps: sample.steps.map((step) => ({ ...step, opinions: { ...step.opinions, disagreement: 0 } })),
  };
}
