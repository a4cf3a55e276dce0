import { type Chain, type Quote, verdictOn } from '@bellwether/protocol';
import { type Column, fixed } from './table.js';

type Comparison = NonNullable<Chain['comparisons']>[number];

const percent = (share: number | null): string => (share === null ? '-' : `${fixed(100 * share, 1)}%`);

function ageOf(seen: string, now: string): string {
  const minutes = Math.max(Date.parse(now) - Date.parse(seen), 0) / 60_000;
  if (minutes < 2) return `${Math.round(60 * minutes)}s`;
  return minutes < 120 ? `${Math.round(minutes)}m` : `${Math.round(minutes / 60)}h`;
}

export function marketColumns(now: string, money: (value: number | null) => string): Column<Quote>[] {
  return [
    { title: 'mkt bid', cell: ({ market }) => money(market?.bid ?? null) },
    { title: 'mkt ask', cell: ({ market }) => money(market?.ask ?? null) },
    { title: 'age', cell: ({ market }) => (market ? ageOf(market.time, now) : '-') },
    { title: 'mark', cell: ({ mark }) => money(mark ?? null) },
    { title: 'edge', cell: ({ edge }) => money(edge ?? null) },
    { title: '', cell: (quote) => verdictOn(quote) ?? '', align: 'left' },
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
  return `${quality ? `The market's quotes are ${quality}. ` : ''}Edge is a disagreement with the market, and may be our error.`;
}
