import { InputError } from '@bellwether/core-math';
import { type Diagnostic, type LeftOutPosition, type Position, formatTime } from '@bellwether/market';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { adjusted, adjustmentsBetween, diagnoseAdjustments, diagnoseUndated } from './adjust.js';
import { type Holding, holdingOf, isOption, leaveOut } from './holdings.js';
import { sumOf } from './risk.js';
import { type Settlement, diagnoseEarlierExpiry, diagnoseSettlement, settlementOf } from './settlement.js';

/** What a list of positions on one underlying has become by now. */
export interface Inventory {
  /** Stock, and options that have yet to expire. */
  readonly holdings: readonly Holding[];
  readonly settlements: readonly Settlement[];
  /** The stock, with what the settlements delivered. */
  readonly stock: number;
  readonly cash: number;
  readonly leftOut: readonly LeftOutPosition[];
  readonly diagnostics: readonly Diagnostic[];
}

/** When the positions were as listed. */
export interface Dating {
  readonly heldAt: number;
  /** Whether someone said so. */
  readonly isGiven: boolean;
}

/** A position that cannot be priced is left out, and does not stop the rest. */
export function inventoryOf(
  outlook: ReadyOutlook,
  positions: readonly Position[],
  dating: Dating,
): Inventory {
  const { model } = outlook;
  const { heldAt, isGiven } = dating;
  const now = presentOf(outlook).time;
  const lastOpen = model.calendar.nextSession(now - 1).open;
  const adjustments = adjustmentsBetween(model, heldAt, now);
  const holdings: Holding[] = [];
  const settlements: Settlement[] = [];
  const leftOut: LeftOutPosition[] = [];
  const diagnostics: Diagnostic[] = [];

  function add(position: Position): void {
    const holding = adjusted(holdingOf(outlook, position), adjustments, model.calendar.market);
    if (!isOption(holding) || holding.option.expiry > now) {
      holdings.push(holding);
      return;
    }
    const { expiry } = holding.option;
    const hasBars = model.history.days[0].bars[0].time < expiry;
    if (hasBars && (expiry > heldAt || expiry >= lastOpen)) {
      settlements.push(settlementOf(outlook, holding));
      return;
    }
    // The bars are in today's shares, so the strike must be too.
    const splits = adjustmentsBetween(model, expiry, Math.min(heldAt, now));
    const today = {
      ...holding,
      ...adjusted(holding, splits, model.calendar.market),
      symbol: position.symbol,
    };
    diagnostics.push(...diagnoseEarlierExpiry(today, hasBars ? settlementOf(outlook, today) : undefined));
    throw new InputError(`It expired at ${formatTime(expiry)}. List any shares that it left you with.`);
  }

  for (const position of positions) {
    try {
      add(position);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      leftOut.push(leaveOut(position, error.message));
    }
  }
  const isChanged = [...holdings, ...settlements.map(({ holding }) => holding)].some(
    ({ listedAs }) => listedAs,
  );
  return {
    holdings,
    settlements,
    stock:
      sumOf(holdings, ({ shares, option }) => (option ? 0 : shares)) +
      sumOf(settlements, ({ shares }) => shares),
    cash: sumOf(settlements, ({ cash }) => cash),
    leftOut,
    diagnostics: [
      ...settlements.flatMap(diagnoseSettlement),
      ...diagnostics,
      ...(isChanged ? diagnoseAdjustments(adjustments) : []),
      ...(isGiven || holdings.length === 0 ? [] : diagnoseUndated(model, heldAt, now)),
    ],
  };
}
