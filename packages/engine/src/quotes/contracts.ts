import { InputError } from '@bellwether/core-math';
import { forecastVariance, newestBar } from '@bellwether/forecast';
import {
  type Calendar,
  type Diagnostic,
  DAY_MS,
  formatTime,
  listedContract,
  parseExpiry,
  warning,
} from '@bellwether/market';
import { type Exercise, type Option, checkOption } from '@bellwether/rl-pricer';
import type { Fit, Model } from '../episodes/model.js';
import type { ChainRequest, Contract } from '../terms/chain.js';

export const CHAIN_LIMITS = {
  contracts: 5000,
  contractsWithImpact: 100,
  expiries: 60,
  horizonDays: 731,
} as const;

const DEFAULT_EXPIRIES = 3;
const DEFAULT_STRIKES_EACH_SIDE = 5;

export interface SeriesOption extends Required<Option> {
  readonly caveat?: Diagnostic;
}

/** The options of one expiry, by strike, with the call before the put. */
export interface Series {
  readonly expiry: number;
  readonly options: readonly SeriesOption[];
}

/** The contracts that the market quotes, from which a chain takes its defaults. */
export interface QuotedContracts {
  /** Those to come, nearest first. */
  readonly expiries: readonly number[];
  /** Those near the money, nearest first. */
  strikes(expiry: number): number[];
}

function nearestCloses(calendar: Calendar, time: number, count = DEFAULT_EXPIRIES): number[] {
  const { close } = calendar.nextSession(time);
  return count > 1 ? [close, ...nearestCloses(calendar, close, count - 1)] : [close];
}

/** Round strikes about half a day's move apart. The spacing comes from closed days, so it holds all day. */
function ladder({ spot, past }: Fit): number[] {
  const { sessionBars } = past.volatility;
  const dailyMove = Math.sqrt(forecastVariance(past.volatility)(1) * sessionBars);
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

type DatedOption = SeriesOption & { readonly expiry: number };

function withTerms(contract: Contract, calendar: Calendar, style: Exercise | undefined): DatedOption {
  const { strike, right, root } = contract;
  const listed = root === undefined ? undefined : listedContract({ ...contract, root }, calendar);
  return {
    expiry: parseExpiry((listed ?? contract).expiry, calendar),
    strike,
    right,
    exercise: contract.exercise ?? style ?? listed?.exercise ?? 'european',
    ...(listed?.approximation && {
      caveat: warning(
        'terms-approximate',
        `The ${listed.root} price is approximate. ${listed.approximation}`,
      ),
    }),
  };
}

const nameOf = ({ expiry, strike, right }: Omit<DatedOption, 'exercise'>): string =>
  `${expiry} ${strike} ${right}`;

function inOrder(a: DatedOption, b: DatedOption): number {
  return (
    a.expiry - b.expiry ||
    a.strike - b.strike ||
    Number(a.right === 'put') - Number(b.right === 'put') ||
    Number(a.exercise === 'american') - Number(b.exercise === 'american')
  );
}

/** Checks a request and fills in what it leaves out. Without a fit there are no defaults, but it is still checked. */
export function listSeries(
  { calendar, fit, settings }: Model,
  request: ChainRequest,
  listed?: QuotedContracts,
): Series[] {
  const { contracts = [], rights = ['call', 'put'], exercise = 'european' } = request;
  const hasGrid = contracts.length === 0 || request.expiries !== undefined || request.strikes !== undefined;
  const expiries =
    request.expiries?.map((text) => parseExpiry(text, calendar)) ??
    (fit && hasGrid
      ? (listed?.expiries.slice(0, DEFAULT_EXPIRIES) ?? nearestCloses(calendar, fit.time))
      : []);
  const strikes = request.strikes ?? (fit ? ladder(fit) : []);
  checkCount(expiries.length * strikes.length * rights.length + contracts.length, 'contracts');
  // A default must not be refused, so the listed strikes stop at the limit.
  const limit = settings.impact > 0 ? CHAIN_LIMITS.contractsWithImpact : CHAIN_LIMITS.contracts;
  const room = Math.max((limit - contracts.length) / (expiries.length * rights.length), 0);
  const strikesAt = (expiry: number): readonly number[] => {
    const near = request.strikes ? [] : (listed?.strikes(expiry) ?? []).slice(0, room);
    return near.length > 0 ? near : strikes;
  };

  const singles = contracts.map((contract) => withTerms(contract, calendar, request.exercise));
  // A single contract takes the place of its twin in the grid, even if their styles differ.
  const named = new Set(singles.map(nameOf));
  const grid = expiries
    .flatMap((expiry) =>
      strikesAt(expiry).flatMap((strike) => rights.map((right) => ({ expiry, strike, right, exercise }))),
    )
    .filter((contract) => named.size === 0 || !named.has(nameOf(contract)));
  const wanted = [...grid, ...singles].sort(inOrder);

  if (settings.impact > 0 && wanted.length > CHAIN_LIMITS.contractsWithImpact) {
    throw new InputError(
      `That is ${wanted.length} contracts, and with market impact a chain holds at most ${CHAIN_LIMITS.contractsWithImpact}. Ask for fewer.`,
    );
  }

  const series = new Map<number, SeriesOption[]>();
  for (const [index, contract] of wanted.entries()) {
    const { expiry } = contract;
    checkOption(contract);
    if (fit) checkHorizon(expiry, fit.time);
    const options = series.get(expiry) ?? [];
    if (index === 0 || inOrder(wanted[index - 1], contract) !== 0) options.push(contract);
    series.set(expiry, options);
  }
  checkCount(series.size, 'expiries');
  return Array.from(series, ([expiry, options]) => ({ expiry, options }));
}
