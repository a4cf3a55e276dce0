import { InputError, groupBy } from '@bellwether/core-math';
import {
  type LeftOutPosition,
  type OptionSymbol,
  type Position,
  isAdjustedRootOf,
  isRootOf,
  listedContract,
  optionNamed,
  parseExpiry,
  underlyingAmong,
} from '@bellwether/market';
import type { Option } from '@bellwether/rl-pricer';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { checkHorizon } from '../quotes/contracts.js';

export interface HeldOption extends Required<Option> {
  readonly expiry: number;
  readonly contract: OptionSymbol;
  /** Whether exercise moves shares, and not cash. */
  readonly delivers: boolean;
  /** Where the model only approximates the listed terms. */
  readonly approximation?: string;
}

/** A position with its terms. */
export interface Holding extends Position {
  /** The shares that it is, or is on. */
  readonly shares: number;
  /** Left out for stock. */
  readonly option?: HeldOption;
  /** As it was given, if a split or a special dividend has changed it since. */
  readonly listedAs?: Position;
}

export type OptionHolding = Holding & { readonly option: HeldOption };

export function isOption(holding: Holding): holding is OptionHolding {
  return holding.option !== undefined;
}

export function leaveOut({ symbol, quantity }: Position, reason: string): LeftOutPosition {
  return { symbol, quantity, reason };
}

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

/** Gives a position its listed terms, or says why it cannot be priced. */
export function holdingOf({ model, fit }: ReadyOutlook, { symbol, quantity, entryPrice }: Position): Holding {
  const { calendar, symbol: underlying } = model;
  const contract = optionNamed(symbol);
  if (!Number.isFinite(quantity)) throw new InputError('Its quantity is not a number.');
  if (contract && isAdjustedRootOf(contract.root, underlying))
    throw new InputError('It was adjusted for a corporate action, and what it delivers is not known.');
  if (!isRootOf(contract?.root ?? symbol, underlying)) throw new InputError(`It is not on ${underlying}.`);
  if (!contract) return { symbol, quantity, entryPrice, shares: quantity };

  const listed = listedContract(contract, calendar);
  const { strike, right, exercise, multiplier, approximation } = listed;
  const expiry = parseExpiry(listed.expiry, calendar);
  if (multiplier === undefined) throw new InputError("The size of this market's contracts is not known.");
  checkHorizon(expiry, fit.time);
  const delivers = listed.delivery === 'shares';
  const option = { expiry, strike, right, exercise, contract, delivers, approximation };
  return { symbol, quantity, entryPrice, shares: quantity * multiplier, option };
}

/** Nearest first. */
export function byExpiry<Held extends OptionHolding>(
  options: readonly Held[],
): [expiry: number, held: Held[]][] {
  return [...groupBy(options, ({ option }) => option.expiry)].sort(([a], [b]) => a - b);
}
