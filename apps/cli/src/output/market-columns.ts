import type { Chain, Quote, Status } from '@bellwether/protocol';
import { type Column, fixed } from './table.js';

type Comparison = NonNullable<Chain['comparisons']>[number];

const percent = (share: number | null): string => (share === null ? '-' : `${fixed(100 * share, 1)}%`);

function ageOf(seen: string, now: string): string {
  const minutes = Math.max(Date.parse(now) - Date.parse(seen), 0) / 60_000;
  if (minutes < 2) return `${Math.round(60 * minutes)}s`;
  return minutes < 120 ? `${Math.round(minutes)}m` : `${Math.round(minutes / 60)}h`;
}

export function marketColumns(
  now: string,
  status: Status,
  money: (value: number | null) => string,
): Column<Quote>[] {
  return [
    { title: 'mkt bid', cell: ({ market }) => money(market?.bid ?? null) },
    { title: 'mkt ask', cell: ({ market }) => money(market?.ask ?? null) },
    { title: 'age', cell: ({ market }) => (market ? ageOf(market.time, now) : '-') },
    { title: 'mark', cell: ({ mark }) => money(mark ?? null) },
    { title: 'edge', cell: ({ fair }) => money(fair?.edge ?? null) },
    { title: 'fair', cell: ({ fair }) => money(fair?.price ?? null) },
    { title: '', cell: ({ verdict = '' }) => (status === 'live' ? verdict : ''), align: 'left' },
    { title: 'hedge', cell: ({ fair }) => fixed(fair?.delta ?? null, 3) },
    { title: 'our edge', cell: ({ edge }) => money(edge ?? null) },
  ];
}

export function comparisonLines(
  { market, model }: Comparison,
  money: (value: number | null) => string,
): string[] {
  return Object.entries({ 'Market:': market, 'Ours:  ': model }).map(
    ([name, { forward, impliedVol, skew, eventMove }]) => {
      const event = eventMove === null ? '' : `, event move ±${percent(eventMove)}`;
      return `${name} forward ${money(forward)}, vol ${percent(impliedVol)}, skew ${fixed(skew, 2)}${event}`;
    },
  );
}

export function edgeNote(quality: Chain['marketQuality']): string {
  return [
    ...(quality ? [`The market's quotes are ${quality}.`] : []),
    "Fair is the mark plus the edge, and hedge is its delta. The columns after them are the model's own.",
    'Edge is a disagreement with the market, and may be our error.',
  ].join('\n');
}
