import type { PositionList, Risk, UnderlyingRisk } from '@bellwether/protocol';
import { toCsv } from '../csv.js';

/** A position, with what the server has said of it so far. */
export interface Row {
  readonly symbol: string;
  readonly quantity: number | null;
  readonly underlying?: UnderlyingRisk;
  readonly priced?: UnderlyingRisk['positions'][number];
  /** Why it is in no sum. */
  readonly reason?: string;
}

/** Every row of the book in its own order, and then those that the export's reader left out. */
export function rowsOf({ positions, leftOut }: PositionList, risk: Risk | undefined): Row[] {
  const answers = new Map<string, Partial<Row>>([
    ...(risk?.leftOut ?? []).map(({ symbol, reason }) => [symbol, { reason }] as const),
    ...(risk?.underlyings ?? []).flatMap((underlying) =>
      underlying.positions.map((priced) => [priced.symbol, { underlying, priced }] as const),
    ),
  ]);
  return [...positions.map((position) => ({ ...position, ...answers.get(position.symbol) })), ...leftOut];
}

/** It can be read again as an export. */
export function bookCsv(rows: readonly Row[]): string {
  return toCsv(
    rows.map(({ symbol, quantity, underlying, priced, reason }) => ({
      ...{ symbol, quantity, price: priced?.price, value: priced?.value, delta: priced?.delta },
      ...{
        spot: underlying?.spot,
        spotTime: underlying?.spotTime,
        status: underlying?.status,
        leftOut: reason,
      },
    })),
  );
}
