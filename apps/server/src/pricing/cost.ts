import type { Settings } from '@bellwether/engine';
import { BAR_MS, optionNamed, parseExpiry, type Calendar } from '@bellwether/market';
import type { ModelQuery } from './price.worker.js';

// Costs are counted in European contracts, of which one takes about as long as two simulated steps.

/** The most that a query may cost in each lane. At 4,000 paths: about a tenth of a second, two seconds, and any. */
export const LANE_COSTS = [1000, 20_000, Infinity];
const DAY_MS = 86_400_000;
const DEFAULT_CHAIN = { expiries: 3, strikes: 11 };
const SESSION_STEPS = 78;
/** A position is priced again under each shock. */
const POSITION_COST = 15;

/** Roughly: a market that closes at night is taken to close at weekends too. */
function stepsBetween(calendar: Calendar, time: number, expiry: number): number {
  const { open, close } = calendar.nextSession(time);
  const sessions = Math.ceil((Math.max(0, expiry - time) / DAY_MS) * (close - open < DAY_MS ? 5 / 7 : 1));
  return (sessions * (close - open)) / BAR_MS;
}

/** The expiries that a query names, its number of contracts, and whether any may be American. */
function demandOf(query: ModelQuery): { expiries: string[]; contracts: number; isAmerican: boolean } {
  if (query.topic === 'model')
    return { expiries: query.until === undefined ? [] : [query.until], contracts: 0, isAmerican: false };
  if (query.topic === 'risk') {
    const expiries = query.positions.flatMap(({ symbol }) => optionNamed(symbol)?.expiry ?? []);
    const { shocks = [], since } = query;
    // A start is priced and walked from, which takes about as long again.
    const each = (POSITION_COST + shocks.length) * (since === undefined ? 1 : 2);
    return { expiries, contracts: each * expiries.length, isAmerican: true };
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

/** The first lane in which a query would not hold the others up for long. */
export function laneOf(query: ModelQuery, calendar: Calendar, time: number, { impact }: Settings): number {
  const { expiries, contracts, isAmerican } = demandOf(query);
  let longest = 0;
  let apart = 0;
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
  return LANE_COSTS.findIndex((most) => steps / 2 + contracts * each <= most);
}
