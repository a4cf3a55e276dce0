import { type VanillaOption, vanillaValue, vanillaVolatility } from '@bellwether/core-math';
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
import { BAR_MS, YEAR_MS, barStarts } from '@bellwether/market';
import type { LearnedOption, Right } from '@bellwether/rl-pricer';
import { type OperatorFunction, concatMap, map, pipe, scan } from 'rxjs';
import { rivalVariances } from '../scoring/rivals.js';
import type { Target } from '../scoring/settle.js';
import type { PlannedTrade } from './plan-trades.js';

/** Paths are simulated afresh after this many bars for each session left, and either side of a night. */
const BARS_BETWEEN_REPRICINGS = 3;
/** The nudge, relative to spot, that gives the slope of a hedge. */
const NUDGE = 1e-4;

/** An outlook that can be priced. The ablation shares its fits, and differs in its imitator alone. */
export interface Warm extends ReadyOutlook {
  readonly ablation: Scenarios;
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
    return [
      { ...ready, ablation: createScenarios({ ...ready.model, imitator: IMITATORS.bootstrap }, ready.fit) },
    ];
  });
}

function targetAt(spot: number, hedge: (spot: number) => number): Target {
  const gamma = (hedge(spot * (1 + NUDGE)) - hedge(spot * (1 - NUDGE))) / (2 * NUDGE * spot);
  return { delta: hedge(spot), gamma };
}

interface Pricing {
  readonly option: LearnedOption;
  readonly scenarios: Scenarios;
  readonly time: number;
  readonly due: number;
  readonly now: Target;
}

/** Reprices now and then, and in between reads the hedge off the last learned hedge function. */
function rehedge(
  last: Pricing | undefined,
  { time, spot, today: { session } }: Warm['fit'],
  scenarios: Scenarios,
  { right, strike, expiry }: Contract,
): Pricing {
  if (last && time < last.due) {
    const steps = barStarts(session).filter((start) => last.time <= start && start < time).length;
    return { ...last, now: targetAt(spot, (price) => last.option.hedgeAt(steps, price)) };
  }
  const [option] = scenarios.expiry(expiry).price([{ right, strike }]);
  const daysLeft = Math.ceil((expiry - time) / 86_400_000);
  const due = Math.min(time + BARS_BETWEEN_REPRICINGS * daysLeft * BAR_MS, session.close);
  return { option, scenarios, time, due, now: option };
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

/** Where a price has no time value left to tell by, it is the variance at the money. */
function impliedVarianceOf(outlook: Warm, contract: Contract, price: number): number {
  const option = optionAt(outlook, contract);
  const atTheMoney = { ...option, strike: option.spot };
  const vol =
    vanillaVolatility(option, price) ??
    vanillaVolatility(atTheMoney, outlook.scenarios.expiry(contract.expiry).value(atTheMoney));
  return (vol ?? 0) ** 2 * option.years;
}

function rivalsOf(outlook: Warm, contract: Contract): Pick<Decision, 'baseline' | 'seasonal' | 'har'> {
  const { model, fit } = outlook;
  const option = optionAt(outlook, contract);
  const { seasonal, har } = rivalVariances(model.history.days, model.calendar, fit.time)(contract.expiry);
  return {
    baseline: atVariance(option, baselineVolatility(model, fit, contract.expiry) ** 2 * option.years),
    seasonal: atVariance(option, seasonal),
    har: atVariance(option, har),
  };
}

function contractOf({ model, fit }: Warm, { right, moneyness, expiry }: PlannedTrade): Contract {
  const deviation = baselineVolatility(model, fit, expiry) * Math.sqrt((expiry - fit.time) / YEAR_MS);
  return { right, expiry, strike: fit.spot * Math.exp(moneyness * deviation) };
}

interface Running {
  readonly outlook: Warm;
  readonly contract: Contract;
  readonly learned: Pricing;
  readonly resampled: Pricing;
  /** That of `learned`, from when it was priced to the expiry. */
  readonly impliedVariance: number;
}

/** From the outlooks of one trade's life. The first of them sets the strike. */
export function decisions(trade: PlannedTrade): OperatorFunction<Warm, Decision> {
  const valuation = ({ option, now }: Pricing): Decision['learned'] => ({
    price: option.price,
    hedgeRisk: option.hedgeRisk,
    delta: now.delta,
    gamma: now.gamma,
  });
  return pipe(
    scan<Warm, Running, undefined>((last, outlook) => {
      const contract = last?.contract ?? contractOf(outlook, trade);
      const learned = rehedge(last?.learned, outlook.fit, outlook.scenarios, contract);
      return {
        outlook,
        contract,
        learned,
        impliedVariance:
          last?.learned.option === learned.option
            ? last.impliedVariance
            : impliedVarianceOf(outlook, contract, learned.option.price),
        resampled: rehedge(last?.resampled, outlook.fit, outlook.ablation, contract),
      };
    }, undefined),
    map(({ outlook, contract, learned, resampled, impliedVariance }) => ({
      time: outlook.fit.time,
      spot: outlook.fit.spot,
      strike: contract.strike,
      learned: valuation(learned),
      resampled: valuation(resampled),
      plain: {
        ...atVariance(
          optionAt(outlook, contract),
          impliedVariance * learned.scenarios.varianceLeft(outlook.fit.time, contract.expiry),
        ),
        price: learned.option.price,
      },
      ...rivalsOf(outlook, contract),
    })),
  );
}
