import type { Settings } from '@bellwether/engine';
import { BAR_MS, optionNamed, parseExpiry, type Calendar } from '@bellwether/feed';
import type { ModelQuery } from './price.worker.js';

// Costs are counted in European contracts, of which one takes about as long as two simulated steps.

/** About a tenth of a second at 4,000 paths. */
const COSTLY = 1000;
const DEFAULT_CHAIN = { expiries: 3, strikes: 11 };
const SESSION_STEPS = 78;
/** A position is priced again under each shock. */
const POSITION_COST = 15;

/** Counts no further than it takes to know that a query is costly. */
function stepsBetween(calendar: Calendar, time: number, expiry: number): number {
  let steps = 0;
  for (let from = time; from < expiry && steps <= 2 * COSTLY;) {
    const { open, close } = calendar.nextSession(from);
    steps += Math.max(0, Math.min(close, expiry) - Math.max(open, from)) / BAR_MS;
    from = close;
  }
  return steps;
}

/** The expiries that a query names, its number of contracts, and whether any may be American. */
function demandOf(query: ModelQuery): { expiries: string[]; contracts: number; isAmerican: boolean } {
  if (query.topic === 'model')
    return { expiries: query.until === undefined ? [] : [query.until], contracts: 0, isAmerican: false };
  if (query.topic === 'risk') {
    const expiries = query.positions.flatMap(({ symbol }) => optionNamed(symbol)?.expiry ?? []);
    return { expiries, contracts: POSITION_COST * expiries.length, isAmerican: true };
  }
  const { expiries, strikes, rights, contracts = [], exercise } = query.request;
  const grid =
    (expiries?.length ?? DEFAULT_CHAIN.expiries) *
    (strikes?.length ?? DEFAULT_CHAIN.strikes) *
    (rights?.length ?? 2);
  return {
    expiries: [...(expiries ?? []), ...contracts.map(({ expiry }) => expiry)],
    contracts: contracts.length + (contracts.length === 0 || expiries || strikes ? grid : 0),
    isAmerican: exercise ? exercise === 'american' : contracts.some(({ root }) => root !== undefined),
  };
}

/** Whether a query would hold its worker for so long that other symbols would notice. */
export function isCostly(query: ModelQuery, calendar: Calendar, time: number, { impact }: Settings): boolean {
  const { expiries, contracts, isAmerican } = demandOf(query);
  let [longest, apart] = [0, 0];
  for (const text of new Set(expiries)) {
    try {
      const expiry = parseExpiry(text, calendar);
      const steps = stepsBetween(calendar, time, expiry);
      // Closes share one simulation, and any other expiry has its own.
      if (calendar.nextSession(expiry - 1).close !== expiry) apart += steps;
      else longest = Math.max(longest, steps);
    } catch {
      // The pipeline says what is wrong with it.
    }
  }
  const steps = longest + apart || SESSION_STEPS;
  const each = impact > 0 ? steps : isAmerican ? 2 + steps / SESSION_STEPS / 2 : 1;
  return steps / 2 + contracts * each > COSTLY;
}
