import {
  LIMITS,
  positionListSchema,
  type Position,
  type PositionList,
  type Risk,
  type UnderlyingRisk,
} from '@bellwether/protocol';

export const holdingsSchema = positionListSchema.omit({ diagnostics: true });

/** A book as the user listed it: its positions, its date, and the rows and notes of the file that it came from. */
export type Holdings = Omit<PositionList, 'diagnostics'>;

export const NO_HOLDINGS: Holdings = { positions: [], leftOut: [], notes: [] };

/** Why the server would refuse these positions, if it would. */
export function holdingsFault(holdings: Holdings): string | undefined {
  if (holdings.positions.length > LIMITS.positions)
    return `A book holds ${LIMITS.positions} positions at most.`;
  return holdingsSchema.safeParse(holdings).success ? undefined : 'That quantity is too large.';
}

function quantityOf({ positions }: Holdings, symbol: string): number {
  return positions.find((position) => position.symbol === symbol)?.quantity ?? 0;
}

export function without(holdings: Holdings, symbol: string): Holdings {
  return { ...holdings, positions: holdings.positions.filter((position) => position.symbol !== symbol) };
}

/**
 * Sets a symbol's quantity, in its old place if it has one. What is left of a position keeps its entry price. What is
 * added came at `price`, and if that is not known then neither is the average.
 */
export function withQuantity(holdings: Holdings, symbol: string, quantity: number, price?: number): Holdings {
  const { positions } = holdings;
  const old = positions.find((position) => position.symbol === symbol);
  const kept = old && old.quantity * quantity > 0 ? Math.min(1, old.quantity / quantity) : 0;
  const paid = (share: number, each: number | undefined): number => (share === 0 ? 0 : share * (each ?? NaN));
  const entryPrice = paid(kept, old?.entryPrice) + paid(1 - kept, price);
  const position = { symbol, quantity, ...(!Number.isNaN(entryPrice) && { entryPrice }) };
  return {
    ...holdings,
    positions: old ? positions.map((each) => (each === old ? position : each)) : [...positions, position],
  };
}

/** Adds to a position, and takes it out if that closes it. */
export function withTrade(holdings: Holdings, symbol: string, traded: number, price?: number): Holdings {
  const quantity = Number((quantityOf(holdings, symbol) + traded).toFixed(8));
  return quantity === 0 ? without(holdings, symbol) : withQuantity(holdings, symbol, quantity, price);
}

/** The symbol under which a book lists an underlying's own stock. */
export function stockSymbol({ symbol, positions }: UnderlyingRisk): string {
  return positions.find(({ contract }) => !contract)?.symbol ?? symbol;
}

/** The holdings as they are `now`: adjusted for splits, and with expired options turned into what they delivered. */
export function restated(holdings: Holdings, { underlyings }: Risk, now: string): Holdings {
  const adjusted = underlyings.flatMap(({ positions }) => positions.filter(({ listedAs }) => listedAs));
  const adjust = (position: Position): Position => {
    const { symbol, quantity, entryPrice } =
      adjusted.find(({ listedAs }) => listedAs?.symbol === position.symbol) ?? position;
    return { symbol, quantity, ...(entryPrice !== undefined && { entryPrice }) };
  };
  let present =
    adjusted.length > 0 ? { ...holdings, heldAt: now, positions: holdings.positions.map(adjust) } : holdings;
  for (const underlying of underlyings) {
    for (const { listedAs, shares, cash, ...option } of underlying.settled ?? []) {
      const { symbol } = listedAs ?? option;
      // An edit may have done this already, since the server last answered.
      if (quantityOf(present, symbol) === 0) continue;
      present = { ...without(present, symbol), heldAt: now };
      if (shares !== 0)
        present = withTrade(present, stockSymbol(underlying), shares, Math.abs(cash / shares));
    }
  }
  return present;
}
