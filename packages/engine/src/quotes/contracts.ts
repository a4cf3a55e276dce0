import { InputError } from '@bellwether/core-math';
import { type Calendar, formatTime, parseExpiry } from '@bellwether/feed';
import type { Option } from '@bellwether/rl-pricer';
import { newestBar } from '../history/day.js';
import type { Fit, Model } from '../model.js';
import { forecastVariance } from '../volatility/variance-state.js';
import type { ChainRequest } from './chain.js';

export const CHAIN_LIMITS = {
  contracts: 5000,
  contractsWithImpact: 100,
  expiries: 60,
  horizonDays: 731,
} as const;

const DAY_MS = 86_400_000;
const DEFAULT_EXPIRIES = 3;
const DEFAULT_STRIKES_EACH_SIDE = 5;

/** The options of one expiry, by strike, with the call before the put. */
export interface Series {
  readonly expiry: number;
  readonly options: readonly Option[];
}

export function nearestCloses(calendar: Calendar, time: number, count = DEFAULT_EXPIRIES): number[] {
  const { close } = calendar.nextSession(time);
  return count > 1 ? [close, ...nearestCloses(calendar, close, count - 1)] : [close];
}

/** Round strikes about half a day's move apart. The spacing comes from closed days, so it holds all day. */
function ladder({ spot, past }: Fit): number[] {
  const { state, clustering, sessionBars } = past.volatility;
  const dailyMove = Math.sqrt(forecastVariance(state, 0, clustering) * sessionBars);
  const lastClose = newestBar(past.days[past.days.length - 1]).close;
  // After a split, the last close is no guide.
  const reference = Math.abs(Math.log(lastClose / spot)) < 0.35 ? lastClose : spot;
  const wanted = reference * Math.min(Math.max(dailyMove / 2, 0.001), 0.1);
  const decade = 10 ** Math.floor(Math.log10(wanted));
  const spacing = decade * ([1, 2.5, 5].find((multiple) => multiple * decade > wanted / 1.5) ?? 10);
  const lowest = Math.max(Math.round(spot / spacing) - DEFAULT_STRIKES_EACH_SIDE, 1);
  return Array.from({ length: 2 * DEFAULT_STRIKES_EACH_SIDE + 1 }, (_, rung) =>
    Number(((lowest + rung) * spacing).toPrecision(12)),
  );
}

export function checkHorizon(expiry: number, time: number): void {
  if (expiry - time > CHAIN_LIMITS.horizonDays * DAY_MS) {
    throw new InputError(
      `The expiry ${formatTime(expiry)} is more than ${CHAIN_LIMITS.horizonDays} days after the newest bar, ${formatTime(time)}. Give a nearer one, or newer bars.`,
    );
  }
}

function checkCount(count: number, what: 'contracts' | 'expiries'): void {
  if (count > CHAIN_LIMITS[what])
    throw new InputError(
      `That is ${count} ${what}, and a chain holds at most ${CHAIN_LIMITS[what]}. Ask for fewer.`,
    );
}

/** Checks a request and fills in what it leaves out. Without a fit there are no defaults, but it is still checked. */
export function listSeries({ calendar, fit, settings }: Model, request: ChainRequest): Series[] {
  const { contracts = [], rights = ['call', 'put'] } = request;
  const hasGrid = contracts.length === 0 || request.expiries !== undefined || request.strikes !== undefined;
  const expiries =
    request.expiries?.map((text) => parseExpiry(text, calendar)) ??
    (fit && hasGrid ? nearestCloses(calendar, fit.time) : []);
  const strikes = request.strikes ?? (fit ? ladder(fit) : []);
  checkCount(expiries.length * strikes.length * rights.length + contracts.length, 'contracts');

  const wanted = [
    ...expiries.flatMap((expiry) =>
      strikes.flatMap((strike) => rights.map((right) => ({ expiry, strike, right }))),
    ),
    ...contracts.map((contract) => ({ ...contract, expiry: parseExpiry(contract.expiry, calendar) })),
  ].sort(
    (a, b) =>
      a.expiry - b.expiry || a.strike - b.strike || Number(a.right === 'put') - Number(b.right === 'put'),
  );

  if (settings.impact > 0 && wanted.length > CHAIN_LIMITS.contractsWithImpact) {
    throw new InputError(
      `That is ${wanted.length} contracts, and with market impact a chain holds at most ${CHAIN_LIMITS.contractsWithImpact}. Ask for fewer.`,
    );
  }

  const series = new Map<number, Option[]>();
  for (const { expiry, strike, right } of wanted) {
    if (!(strike > 0 && strike < Infinity))
      throw new InputError(`A strike must be a positive number, not ${strike}.`);
    if (fit) checkHorizon(expiry, fit.time);
    const options = series.get(expiry) ?? [];
    const last = options.at(-1);
    if (last?.strike !== strike || last.right !== right) options.push({ strike, right });
    series.set(expiry, options);
  }
  checkCount(series.size, 'expiries');
  return Array.from(series, ([expiry, options]) => ({ expiry, options }));
}
