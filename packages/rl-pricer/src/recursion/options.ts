import { InputError } from '@bellwether/core-math';
import type { Option } from '../option.js';
import type { Paths } from '../paths.js';
import type { MarketImpact } from './impact.js';

export interface RecursionOptions {
  /** Continuous and annual. Default 0. */
  readonly rate?: number;
  /** `joint` (the default) centres given the state. `pooled` is the paper's as printed, and fails on many short steps. */
  readonly estimator?: 'joint' | 'pooled';
  /** Cubic B-splines at each step. Default 12. */
  readonly splines?: number;
  /** ς, added to the diagonal of the hedge's normal equations. Default 0. */
  readonly ridge?: number;
  /** η, the charge for each unit of variance at each step. Default 0. */
  readonly riskAversion?: number;
  /** Whether the hedge also bets on the paths' drift, by 1 / 2η. Default false: a pure risk hedge. */
  readonly hedgeDrift?: boolean;
  /** μ − σ² / 2 a year, which the drift-free state takes out of the log price. Default 0. */
  readonly logDrift?: number;
  readonly impact?: MarketImpact;
}

export type Settings = Required<Omit<RecursionOptions, 'impact'>> & Pick<RecursionOptions, 'impact'>;

function insist(holds: boolean, message: string): void {
  if (!holds) throw new InputError(message);
}

export function parseSettings(options: RecursionOptions): Settings {
  const { rate = 0, estimator = 'joint', splines = 12, ridge = 0, riskAversion = 0 } = options;
  const { hedgeDrift = false, logDrift = 0, impact } = options;
  const amounts = { ridge, riskAversion, strength: impact?.strength ?? 0, shares: impact?.shares ?? 0 };
  for (const [name, value] of Object.entries(amounts)) {
    insist(value >= 0 && value < Infinity, `${name} must be a finite number from 0, not ${value}`);
  }
  insist(
    [rate, logDrift, ...(impact?.flowRange ?? [])].every(Number.isFinite),
    'rate, logDrift and flowRange must be finite',
  );
  insist(['joint', 'pooled'].includes(estimator), 'estimator must be joint or pooled');
  insist(
    Number.isInteger(splines) && splines >= 4 && splines <= 100,
    `splines must be from 4 to 100, not ${splines}`,
  );
  insist(!hedgeDrift || riskAversion > 0, 'hedgeDrift divides by riskAversion: give one above 0');
  return { rate, estimator, splines, ridge, riskAversion, hedgeDrift, logDrift, impact };
}

export function checkInputs({ count, years, prices }: Paths, { strike }: Option): void {
  insist(count >= 2 && years.length >= 2, 'Give at least 2 paths of at least 1 step');
  insist(
    prices.length === count * years.length,
    `${count} paths at ${years.length} times do not make ${prices.length} prices`,
  );
  insist(
    years.every((time, t) => t === 0 || time >= years[t - 1]),
    'The paths’ times must not fall',
  );
  const bad = prices.findIndex((price) => !(price > 0 && price < Infinity));
  insist(
    bad < 0,
    `Path ${bad % count} is ${prices[bad]} at step ${Math.floor(bad / count)}: prices must be above 0`,
  );
  insist(strike > 0 && strike < Infinity, `A strike must be above 0, not ${strike}`);
}
