import type { Candidate } from '@bellwether/engine';
import { type Column, fixed, tableLines } from './table.js';

const NONE = 'Nothing is worth trading now, after costs and risk.\n';
const UNITS = 'Prices are per share. Costs, profit and risk are for one contract, hedged to expiry.';

const price = (value: number): string => (value >= 1 ? fixed(value, 2) : value.toPrecision(2));

const COLUMNS: Column<Candidate>[] = [
  { title: 'side', cell: ({ side }) => side, align: 'left' },
  { title: 'contract', cell: ({ contract }) => contract, align: 'left' },
  { title: 'at', cell: ({ tradePrice }) => String(tradePrice) },
  { title: 'fair', cell: ({ fair }) => price(fair) },
  { title: 'costs', cell: ({ costs }) => fixed(costs, 2) },
  { title: 'profit', cell: ({ profit }) => fixed(profit, 2) },
  { title: 'risk', cell: ({ hedgeRisk }) => fixed(hedgeRisk, 2) },
  { title: 'profit/risk', cell: ({ profitOverRisk }) => fixed(profitOverRisk, 2) },
  { title: 'reason', cell: ({ reason }) => reason, align: 'left' },
  { title: 'quoted', cell: ({ quotedAt }) => quotedAt, align: 'left' },
];

export function formatCandidates(candidates: readonly Candidate[]): string {
  return candidates.length === 0 ? NONE : `${[...tableLines(COLUMNS, candidates), '', UNITS].join('\n')}\n`;
}
