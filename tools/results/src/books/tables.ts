import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { createRandom, groupBy, mean, memoiseWeakly } from '@bellwether/core-math';
import { bookCombiner } from '@bellwether/engine';
import { estimate } from '@bellwether/research';
import type { Stock } from '../data.js';
import { withInterval } from '../scores.js';
import type { Table } from '../table.js';
import { type Held, type SymbolDay, symbolDays } from './days.js';
import type { Hedged, Straddle } from './straddles.js';

const BOOK_SIZE = 10;
const BOOKS_A_DAY = 6;
const WORST_SHARE = 0.05;

/** A random book's profit, and what was said of its risk. */
interface Outcome {
  readonly time: string;
  readonly profit: number;
  readonly risk: number;
  readonly shortfall: number;
  /** Each underlying's own. */
  readonly risks: readonly number[];
}

function keptDays(stock: Stock, folder: string): SymbolDay[] {
  const file = join(folder, `${stock.symbol}.books`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, serialize(symbolDays(stock)));
  return deserialize(readFileSync(file)) as SymbolDay[];
}

function randomBooks(
  days: readonly SymbolDay[],
  field: 'dayRisk' | 'hedgeRisk',
  pick: (day: SymbolDay, place: number) => Held | undefined,
): Outcome[] {
  const random = createRandom(1);
  const portfolioOf = (book: readonly Held[]): Record<'dayRisk' | 'dayShortfall' | 'hedgeRisk', number> =>
    bookCombiner({})(book.map(({ part }) => part)).portfolio ?? {
      dayRisk: NaN,
      dayShortfall: NaN,
      hedgeRisk: NaN,
    };
  const alone = memoiseWeakly((held: Held) => portfolioOf([held]));
  return [...groupBy(days, ({ time }) => time)].flatMap(([time, symbols]) => {
    const usable = symbols.filter((day) => pick(day, 0));
    return Array.from({ length: usable.length < BOOK_SIZE ? 0 : BOOKS_A_DAY }, () => {
      const left = [...usable];
      const book = Array.from(
        { length: BOOK_SIZE },
        () => left.splice(random.integer(left.length), 1)[0],
      ).flatMap((day, place) => pick(day, place) ?? []);
      const portfolio = portfolioOf(book);
      const profit = book.reduce((sum, held) => sum + held.profit, 0);
      return {
        time,
        profit,
        risk: portfolio[field],
        shortfall: portfolio.dayShortfall,
        risks: book.map((held) => alone(held)[field]),
      };
    });
  });
}

function riskRow(name: string, outcomes: readonly Outcome[]): string[] {
  const over = (risk: (outcome: Outcome) => number): ReturnType<typeof estimate> =>
    estimate(outcomes, [(outcome) => (outcome.profit / risk(outcome)) ** 2], Math.sqrt);
  return [
    name,
    String(new Set(outcomes.map(({ time }) => time)).size),
    withInterval(over(({ risk }) => risk)),
    over(({ risks }) => Math.hypot(...risks)).value.toFixed(2),
    over(({ risks }) => risks.length * mean(risks)).value.toFixed(2),
  ];
}

function shortfallRatio(outcomes: readonly Outcome[]): string {
  const losses = outcomes.map(({ profit, shortfall }) => -profit / shortfall).sort((a, b) => b - a);
  return mean(losses.slice(0, Math.ceil(WORST_SHARE * losses.length))).toFixed(2);
}

function bandRow(name: string, trades: readonly (Straddle & { readonly time: string })[]): string[] {
  const moments = (['inBand', 'everyBar'] as const).flatMap((way) => {
    const of =
      (measure: (hedged: Hedged) => number) =>
      (trade: Straddle): number =>
        measure(trade[way]);
    return [
      of(({ cost }) => cost),
      of(({ error, cost }) => error - cost),
      of(({ error, cost }) => (error - cost) ** 2),
    ];
  });
  const charge = ([cost, net, square]: number[]): number => cost + Math.sqrt(square - net ** 2) / 4;
  const ratio = (part: (means: number[]) => number): string =>
    withInterval(estimate(trades, moments, (...means) => part(means.slice(0, 3)) / part(means.slice(3))));
  const count =
    mean(trades.map(({ inBand }) => inBand.trades)) / mean(trades.map(({ everyBar }) => everyBar.trades));
  return [name, String(trades.length), ratio(([cost]) => cost), ratio(charge), count.toFixed(2)];
}

function attributionRow(days: readonly SymbolDay[]): string[] {
  const books = days.flatMap(({ time, attribution }) => {
    if (!attribution) return [];
    const { delta, gamma, theta, vega, dividends, other } = attribution;
    const size = [delta, gamma, theta, vega, dividends, other].reduce((sum, part) => sum + Math.abs(part), 0);
    return { time, isExplained: Math.abs(other) <= size / 10 };
  });
  return [
    String(books.length),
    withInterval(estimate(books, [({ isExplained }) => Number(isExplained)], (share) => share)),
  ];
}

/** Each symbol's days are kept in `folder`. */
export function bookTables(stocks: readonly Stock[], folder: string): Table[] {
  const days = stocks.flatMap((stock) => keptDays(stock, folder));
  const long = randomBooks(days, 'dayRisk', (day) => day.long);
  const mixed = randomBooks(days, 'dayRisk', (day, place) => (place % 2 === 0 ? day.long : day.short));
  const weeks = days.flatMap(({ time, fiveSessions }) => (fiveSessions ? { time, ...fiveSessions } : []));
  return [
    {
      title: 'Realised deviation over the stated risk',
      rows: [
        ['', 'Days', 'Bellwether', 'As if independent', 'Plain sum'],
        riskRow('`dayRisk`, all long', long),
        riskRow('`dayRisk`, half short', mixed),
        riskRow(
          '`hedgeRisk`, same day',
          randomBooks(days, 'hedgeRisk', (day) => day.sameDay),
        ),
        riskRow(
          '`hedgeRisk`, five sessions',
          randomBooks(days, 'hedgeRisk', (day) => day.fiveSessions),
        ),
      ],
    },
    {
      title: 'The worst 5% of losses over `dayShortfall`',
      rows: [['All long', 'Half short'], [long, mixed].map(shortfallRatio)],
    },
    {
      title: 'The band over hedging at every bar',
      rows: [
        ['', 'Straddles', 'Cost', 'Cost and a quarter of the deviation', 'Trades'],
        bandRow('Five sessions', weeks),
        bandRow(
          'Without earnings',
          weeks.filter(({ hasEarnings }) => !hasEarnings),
        ),
        bandRow(
          'Same day',
          days.flatMap(({ time, sameDay }) => (sameDay ? { time, ...sameDay } : [])),
        ),
      ],
    },
    { title: 'Attribution', rows: [['Books', '`other` under a tenth'], attributionRow(days)] },
  ];
}
