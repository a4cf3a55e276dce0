import { type VanillaOption, memoise, vanillaValue, vanillaVolatility } from '@bellwether/core-math';
import {
  type Outlook,
  type ReadyOutlook,
  type Scenarios,
  IMITATORS,
  baselineVolatility,
  createScenarios,
  readyOutlook,
  termsAt,
} from '@bellwether/engine';
import { BAR_MS, YEAR_MS } from '@bellwether/market';
import type { LearnedExpiry, Right } from '@bellwether/rl-pricer';
import { type OperatorFunction, concatMap, map, pipe, scan } from 'rxjs';
import { type RivalVariances, rivalVariances } from '../scoring/rivals.js';
import type { Target } from '../scoring/settle.js';
import type { PlannedTrade } from './plan-trades.js';

/** Paths are simulated afresh after this many bars for each session left, and either side of a night. */
const BARS_BETWEEN_REPRICINGS = 3;
/** The nudge, relative to spot, that gives the slope of a hedge. */
const NUDGE = 1e-4;

/** An outlook that can be priced. The ablation shares its fits, and differs in its imitator alone. */
export interface Warm extends ReadyOutlook {
  readonly ablation: Scenarios;
  /** The rivals' variances to an expiry, which all the trades open at this bar share. */
  readonly rivals: (expiry: number) => RivalVariances & { readonly baseline: number };
}

type Valuation = Target & { readonly price: number };

interface Contract {
  readonly right: Right;
  readonly strike: number;
  readonly expiry: number;
}

/** What each strategy makes of a trade at one bar's end. */
export interface Decision {
  readonly time: number;
  readonly spot: number;
  readonly strike: number;
  readonly learned: Valuation & { readonly hedgeRisk: number };
  readonly resampled: Valuation;
  /** Our price, with the Black-Scholes delta at its implied volatility. */
  readonly plain: Valuation;
  readonly baseline: Valuation;
  readonly seasonal: Valuation;
  readonly har: Valuation;
}

export function whenWarm(): OperatorFunction<Outlook, Warm> {
  return concatMap((outlook) => {
    const ready = readyOutlook(outlook);
    if (!ready) return [];
    const { model, fit } = ready;
    const simple = rivalVariances(model.history.days, model.calendar, fit.time);
    const rivals = memoise((expiry: number) => ({
      ...simple(expiry),
      baseline: (baselineVolatility(model, fit, expiry) ** 2 * (expiry - fit.time)) / YEAR_MS,
    }));
    return [
      { ...ready, rivals, ablation: createScenarios({ ...model, imitator: IMITATORS.bootstrap }, fit) },
    ];
  });
}

function targetAt(spot: number, hedge: (spot: number) => number): Target {
  const gamma = (hedge(spot * (1 + NUDGE)) - hedge(spot * (1 - NUDGE))) / (2 * NUDGE * spot);
  return { delta: hedge(spot), gamma };
}

/** The paths that a hedge comes from, and when they were simulated. */
interface Pricing {
  readonly scenarios: Scenarios;
  readonly time: number;
  readonly due: number;
}

function repriced(
  last: Pricing | undefined,
  { time, today }: Warm['fit'],
  scenarios: Scenarios,
  expiry: number,
): Pricing {
  if (last && time < last.due) return last;
  const daysLeft = Math.ceil((expiry - time) / 86_400_000);
  const due = Math.min(time + BARS_BETWEEN_REPRICINGS * daysLeft * BAR_MS, today.session.close);
  return { scenarios, time, due };
}

/** Between repricings the last paths move to the newest bar, as they do to a tick. */
function expiryNow(
  { scenarios, time: then }: Pricing,
  { time, spot }: Warm['fit'],
  expiry: number,
): LearnedExpiry {
  const learned = scenarios.expiry(expiry);
  if (time === then) return learned;
  const varianceLeft = scenarios.varianceLeft(time, expiry) || 1;
  return learned.movedTo({ spot, years: (time - then) / YEAR_MS, varianceLeft });
}

function valuationOf(learned: LearnedExpiry, { right, strike }: Contract): Decision['learned'] {
  const [{ price, hedgeRisk, delta, gamma }] = learned.price([{ right, strike }]);
  return { price, hedgeRisk, delta, gamma };
}

function optionAt({ model, fit, scenarios }: Warm, { right, strike, expiry }: Contract): VanillaOption {
  return { ...termsAt(model, scenarios, fit.time, fit.spot, expiry), right, strike, exercise: 'european' };
}

function atVariance(option: VanillaOption, variance: number): Valuation {
  const vol = Math.sqrt(variance / option.years);
  return {
    price: vanillaValue(option, vol).price,
    ...targetAt(option.spot, (spot) => vanillaValue({ ...option, spot }, vol).delta),
  };
}

/** Where a price has no time value left to tell by, the volatility is that at the money. */
function plainOf(option: VanillaOption, learned: LearnedExpiry, price: number): Valuation {
  const atTheMoney = { ...option, strike: option.spot };
  const vol = vanillaVolatility(option, price) ?? vanillaVolatility(atTheMoney, learned.value(atTheMoney));
  return { ...atVariance(option, (vol ?? 0) ** 2 * option.years), price };
}

function contractOf({ fit, rivals }: Warm, { right, moneyness, expiry }: PlannedTrade): Contract {
  return { right, expiry, strike: fit.spot * Math.exp(moneyness * Math.sqrt(rivals(expiry).baseline)) };
}

interface Running {
  readonly outlook: Warm;
  readonly contract: Contract;
  readonly learned: Pricing;
  readonly resampled: Pricing;
}

function decide({ outlook, contract, learned, resampled }: Running): Decision {
  const { fit } = outlook;
  const option = optionAt(outlook, contract);
  const expiry = expiryNow(learned, fit, contract.expiry);
  const { baseline, seasonal, har } = outlook.rivals(contract.expiry);
  const own = valuationOf(expiry, contract);
  return {
    time: fit.time,
    spot: fit.spot,
    strike: contract.strike,
    learned: own,
    resampled: valuationOf(expiryNow(resampled, fit, contract.expiry), contract),
    plain: plainOf(option, expiry, own.price),
    baseline: atVariance(option, baseline),
    seasonal: atVariance(option, seasonal),
    har: atVariance(option, har),
  };
}

/** From the outlooks of one trade's life. The first of them sets the strike. */
export function decisions(trade: PlannedTrade): OperatorFunction<Warm, Decision> {
  return pipe(
    scan<Warm, Running, undefined>(
      (last, outlook) => ({
        outlook,
        contract: last?.contract ?? contractOf(outlook, trade),
        learned: repriced(last?.learned, outlook.fit, outlook.scenarios, trade.expiry),
        resampled: repriced(last?.resampled, outlook.fit, outlook.ablation, trade.expiry),
      }),
      undefined,
    ),
    map(decide),
  );
}
