import type { Settings } from '@bellwether/engine';
import { type MarketEvent, YEAR_MS, isCorporateAction } from '@bellwether/market';
import { type Outcome, type Sale, type Target, hedgeWithinBand, settle } from './settle.js';
import { type ByStrategy, type Strategy, STRATEGIES } from './strategies.js';

/** What all the trades of a symbol share. */
export interface Conditions {
  readonly symbol: string;
  readonly settings: Pick<Settings, 'rate' | 'yield' | 'riskAversion'>;
  /** The symbol's own, and those of every symbol. */
  readonly events: readonly MarketEvent[];
  /** The cost of trading, as a share of the value traded. */
  readonly cost: number;
}

/** A strategy's premium, and the hedge that it aims for at each price of a sale but the last. */
export interface Advice {
  readonly premium: number;
  readonly targets: readonly Target[];
}

/** The others follow from these. */
export type AdviceByStrategy = Omit<ByStrategy<Advice>, 'unhedged' | 'modelWithoutBand' | 'whalleyWilmott'>;

/** Unless one is set, the bands' risk aversion is this over a trade's unit: about 1 over the hedge's risk. */
const AVERSION_PER_UNIT = 4;

export function eventsBetween(
  { events }: Pick<Conditions, 'events'>,
  from: number,
  until: number,
): MarketEvent[] {
  return events.filter(({ time }) => from <= time && time < until);
}

export function kindsBetween(conditions: Conditions, from: number, until: number): MarketEvent['kind'][] {
  return [...new Set(eventsBetween(conditions, from, until).map(({ kind }) => kind))];
}

/** A split or a special dividend has the exchange change a contract's terms, so a trade across one is passed over. */
export function isRestruck(conditions: Conditions, from: number, until: number): boolean {
  return kindsBetween(conditions, from, until).some((kind) => isCorporateAction(kind) && kind !== 'dividend');
}

/** `prices` are the stock's at `times`, from the entry to the expiry. */
export function saleOf(
  { right, strike }: Pick<Sale, 'right' | 'strike'>,
  times: readonly number[],
  prices: readonly number[],
  conditions: Conditions,
): Sale {
  const { settings, cost } = conditions;
  const dividends = times.map((until, bar) => {
    const from = times[Math.max(bar - 1, 0)];
    return eventsBetween(conditions, from, until).reduce(
      (cash, { kind, value = 0 }) => (kind === 'dividend' ? cash + value : cash),
      prices[bar] * Math.expm1((settings.yield * (until - from)) / YEAR_MS),
    );
  });
  const discounts = times.map((then) => Math.exp((-settings.rate * (then - times[0])) / YEAR_MS));
  return { right, strike, prices, dividends, discounts, cost };
}

/** The stock held when each target is followed only to the edge of its band. */
export function banded(sale: Sale, { targets }: Advice, unit: number, { settings }: Conditions): number[] {
  const { riskAversion = 0 } = settings;
  return hedgeWithinBand(sale, targets, riskAversion > 0 ? riskAversion : AVERSION_PER_UNIT / unit);
}

/** What each strategy made of one sale. */
export function outcomesOf(
  sale: Sale,
  advice: AdviceByStrategy,
  unit: number,
  conditions: Conditions,
): ByStrategy<Outcome> {
  const { model, baseline } = advice;
  const inBand = (own: Advice): Outcome => settle(sale, own.premium, banded(sale, own, unit, conditions));
  const inFull = ({ premium, targets }: Advice): Outcome =>
    settle(
      sale,
      premium,
      targets.map(({ delta }) => delta),
    );
  const outcomes: Partial<Record<Strategy, Outcome>> = {
    ...Object.fromEntries(Object.entries(advice).map(([name, own]) => [name, inBand(own)])),
    baseline: inFull(baseline),
    ...(sale.cost > 0 && { modelWithoutBand: inFull(model), whalleyWilmott: inBand(baseline) }),
    unhedged: settle(
      sale,
      model.premium,
      model.targets.map(() => 0),
    ),
  };
  const inOrder = (Object.keys(STRATEGIES) as Strategy[]).filter((name) => outcomes[name]);
  return Object.fromEntries(inOrder.map((name) => [name, outcomes[name]])) as ByStrategy<Outcome>;
}
