import { InputError } from '@bellwether/core-math';
import {
  type Calendar,
  type Diagnostic,
  type LeftOutPosition,
  type MarketQuotes,
  parseTime,
  warning,
} from '@bellwether/market';
import { attributionOf } from '../attribution/attribution.js';
import { type Outlook, type ReadyOutlook, readyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { type PriceLevels, priceLevels } from '../portfolio/returns.js';
import type { Exposure } from '../risk/exposure.js';
import { leaveOut } from '../risk/holdings.js';
import { type Dating, inventoryOf } from '../risk/inventory.js';
import type { BookQuery, UnderlyingRisk } from '../risk/risk.js';
import { underlyingRisk } from '../risk/underlying.js';
import { PluginError } from '../scenarios/plugin-error.js';
import { diagnosed } from '../terms/result.js';

/** What one symbol's pricer says of a book, as plain JSON. `combineParts` makes a book of these. */
export interface BookPart {
  /** The symbol's own, unless nothing on it could be priced. */
  readonly underlyings: readonly UnderlyingRisk[];
  readonly leftOut: readonly LeftOutPosition[];
  /** Those that no underlying carries. */
  readonly diagnostics?: readonly Diagnostic[];
  readonly exposure?: Exposure;
  /** Given even with no positions, for a reference. Left out while the model is warming. */
  readonly prices?: {
    readonly symbol: string;
    readonly time: number;
    readonly spot: number;
    readonly levels: PriceLevels;
  };
}

/** A time, or a date for that day's close. */
export function parseMoment(text: string, calendar: Calendar): number {
  const time = parseTime(text, calendar);
  return text.includes(':') ? time : (calendar.sessionOn(text.trim())?.close ?? time);
}

/** All of a symbol's positions, for a fault that is the symbol's. */
export function refusedPart(
  symbol: string,
  { positions }: Pick<BookQuery, 'positions'>,
  cause: string,
): BookPart {
  const message = `${symbol} cannot be priced, so its positions are in no sum until that is mended. ${cause}`;
  return {
    underlyings: [],
    leftOut: positions.map((position) => leaveOut(position, cause)),
    diagnostics: positions.length > 0 ? [warning('underlying-left-out', message, { symbol })] : [],
  };
}

function pricedPart(
  outlook: ReadyOutlook,
  query: BookQuery,
  dating: Dating,
  since?: number,
  snapshots?: readonly MarketQuotes[],
): BookPart {
  const inventory = inventoryOf(outlook, query.positions, dating);
  const { holdings, settlements, leftOut, diagnostics } = inventory;
  if (holdings.length + settlements.length === 0) return { underlyings: [], leftOut, diagnostics };
  const { risk, exposure, legs } = underlyingRisk(outlook, inventory, dating.heldAt, query);
  if (since === undefined) return { underlyings: [risk], leftOut, exposure };
  const made = attributionOf(outlook, inventory, legs, { since, view: query.view ?? 'model', snapshots });
  const explained = {
    ...risk,
    ...(made.attribution && { attribution: made.attribution }),
    ...diagnosed([...risk.diagnostics, ...made.diagnostics]),
  };
  return { underlyings: [explained], leftOut, exposure };
}

/**
 * One symbol's part of a book. Only a time that cannot be read is refused: a fault in the symbol's own inputs leaves its
 * positions out. An outlook keeps only the newest quote of each contract, so earlier ones for `since` may be given.
 */
export function bookPart(given: Outlook, query: BookQuery, snapshots?: readonly MarketQuotes[]): BookPart {
  const { symbol, calendar } = given.model;
  const [heldAt, since] = [query.heldAt, query.since].map((text) =>
    text === undefined ? undefined : parseMoment(text, calendar),
  );
  const outlook = readyOutlook(given);
  if (!outlook) {
    const reason = "Its underlying's model needs one complete session of bars.";
    return { underlyings: [], leftOut: query.positions.map((position) => leaveOut(position, reason)) };
  }
  const { time, spot } = presentOf(outlook);
  const dating = {
    heldAt: heldAt ?? since ?? query.subscribedAt ?? time,
    isGiven: (heldAt ?? since) !== undefined,
  };
  const prices = { symbol, time, spot, levels: priceLevels(outlook.fit.past) };
  try {
    return { ...pricedPart(outlook, query, dating, since, snapshots), prices };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof PluginError) throw error;
    return { ...refusedPart(symbol, query, error.message), prices };
  }
}
