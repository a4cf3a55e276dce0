import { InputError } from '@bellwether/core-math';
import {
  type LeftOutPosition,
  type Position,
  formatTime,
  isAdjustedRootOf,
  isRootOf,
  listedContract,
  optionNamed,
  parseExpiry,
  underlyingAmong,
} from '@bellwether/market';
import type { Option } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { checkHorizon } from '../quotes/contracts.js';
import type { Contract } from '../terms/chain.js';

/** A position that can be priced. */
export interface Holding extends Position {
  /** The shares that it is, or is on. */
  readonly shares: number;
  /** Left out for stock. */
  readonly option?: Required<Option> & { readonly expiry: number; readonly contract: Contract };
}

export type OptionHolding = Required<Holding>;

const leaveOut = ({ symbol, quantity }: Position, reason: string): LeftOutPosition => ({
  symbol,
  quantity,
  reason,
});

/** A book's positions by underlying. Those on none of `symbols` are left out. */
export function splitBook(
  positions: readonly Position[],
  symbols: readonly string[],
): { byUnderlying: Map<string, Position[]>; leftOut: LeftOutPosition[] } {
  const byUnderlying = new Map<string, Position[]>();
  const underlyingOf = underlyingAmong(symbols);
  const leftOut = positions.flatMap((position) => {
    const symbol = underlyingOf(position.symbol);
    if (symbol === undefined) return leaveOut(position, 'There are no bars of its underlying.');
    if (!byUnderlying.get(symbol)?.push(position)) byUnderlying.set(symbol, [position]);
    return [];
  });
  return { byUnderlying, leftOut };
}

function holdingOf(outlook: ReadyOutlook, { symbol, quantity }: Position): Holding {
  const { calendar, symbol: underlying } = outlook.model;
  const contract = optionNamed(symbol);
  if (!Number.isFinite(quantity)) throw new InputError('Its quantity is not a number.');
  if (contract && isAdjustedRootOf(contract.root, underlying))
    throw new InputError('It was adjusted for a corporate action, and what it delivers is not known.');
  if (!isRootOf(contract?.root ?? symbol, underlying)) throw new InputError(`It is not on ${underlying}.`);
  if (!contract) return { symbol, quantity, shares: quantity };

  const { strike, right, exercise, multiplier, ...listed } = listedContract(contract, calendar);
  const expiry = parseExpiry(listed.expiry, calendar);
  if (multiplier === undefined) throw new InputError("The size of this market's contracts is not known.");
  if (expiry <= presentOf(outlook).time)
    throw new InputError(`It expired at ${formatTime(expiry)}. List any shares that it left you with.`);
  checkHorizon(expiry, outlook.fit.time);
  return {
    symbol,
    quantity,
    shares: quantity * multiplier,
    option: { expiry, strike, right, exercise, contract },
  };
}

/** Gives positions their listed terms. One that cannot be priced must not stop the rest. */
export function holdingsOf(
  outlook: ReadyOutlook | undefined,
  positions: readonly Position[],
): { holdings: Holding[]; leftOut: LeftOutPosition[] } {
  const holdings: Holding[] = [];
  const leftOut: LeftOutPosition[] = [];
  for (const position of positions) {
    try {
      if (!outlook) throw new InputError("Its underlying's model needs one complete session of bars.");
      holdings.push(holdingOf(outlook, position));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      leftOut.push(leaveOut(position, error.message));
    }
  }
  return { holdings, leftOut };
}

/** Nearest first. */
export function byExpiry(holdings: readonly Holding[]): [expiry: number, options: OptionHolding[]][] {
  const options = holdings.filter((holding): holding is OptionHolding => holding.option !== undefined);
  return [...new Set(options.map(({ option }) => option.expiry))]
    .sort((a, b) => a - b)
    .map((expiry) => [expiry, options.filter(({ option }) => option.expiry === expiry)]);
}
