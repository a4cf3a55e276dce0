import { LIMITS, positionListSchema, type Position, type PositionList } from '@bellwether/protocol';

export const NO_POSITIONS: PositionList = { positions: [], leftOut: [], notes: [] };

/** Storage can hold anything, so what is no list of positions counts as none. */
export function parseBook(text: string | undefined): PositionList {
  try {
    return positionListSchema.parse(JSON.parse(text ?? ''));
  } catch {
    return NO_POSITIONS;
  }
}

/** Why the server would refuse these positions, if it would. */
export function bookFault(list: PositionList): string | undefined {
  if (list.positions.length > LIMITS.positions) return `A book holds ${LIMITS.positions} positions at most.`;
  return positionListSchema.safeParse(list).success ? undefined : 'That quantity is too large.';
}

/** Sets a symbol's quantity, in its old place if it has one. With no quantity it is taken out. */
export function withQuantity(list: PositionList, symbol: string, quantity?: number): PositionList {
  const quantities = new Map(list.positions.map((position) => [position.symbol, position.quantity]));
  if (quantity === undefined) quantities.delete(symbol);
  else quantities.set(symbol, quantity);
  return {
    ...list,
    positions: [...quantities].map(([symbol, quantity]): Position => ({ symbol, quantity })),
  };
}
