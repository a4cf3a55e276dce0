import type { Position, Risk, UnderlyingRisk } from '@bellwether/protocol';
import { stockSymbol, type Holdings } from '../state/holdings.js';
import { toCsv, type CsvRow } from '../text/csv.js';

/** A position, with what the server has said of it so far. */
export interface Row extends Position {
  readonly underlying?: UnderlyingRisk;
  readonly priced?: UnderlyingRisk['positions'][number];
  /** Why it is in no sum. */
  readonly reason?: string;
}

export function rowsOf({ positions }: Holdings, risk: Risk | undefined): Row[] {
  const answers = new Map<string, Partial<Row>>([
    ...(risk?.leftOut ?? []).map(({ symbol, reason }) => [symbol, { reason }] as const),
    ...(risk?.underlyings ?? []).flatMap((underlying) => [
      [stockSymbol(underlying), { underlying }] as const,
      ...underlying.positions.map((priced) => [priced.symbol, { underlying, priced }] as const),
    ]),
  ]);
  return positions.map((position) => ({ ...position, ...answers.get(position.symbol) }));
}

/** It reads back as the same book: a row that its export's reader left out says so, and stays left out. */
export function bookCsv(holdings: Holdings, risk: Risk | undefined): string {
  const line = ({ symbol, quantity, entryPrice, underlying, priced }: Row, leftOut?: string): CsvRow => ({
    ...{ symbol, quantity, entryPrice, heldAt: holdings.heldAt, leftOut },
    ...{ price: priced?.price, value: priced?.value, delta: priced?.delta },
    ...{ spot: underlying?.spot, spotTime: underlying?.spotTime, status: underlying?.status },
  });
  return toCsv([
    ...rowsOf(holdings, risk).map((row) => line(row)),
    ...holdings.leftOut.map((row) => line(row, row.reason)),
  ]);
}
