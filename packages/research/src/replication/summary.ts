import type { Trainer } from '@bellwether/bdnn';
import type { Diagnostic } from '@bellwether/market';
import type { DaySummary } from './fit-checks.js';
import type { ReplicationSettings } from './settings.js';

export interface Spread {
  readonly mean: number;
  /** Null with one seed. */
  readonly deviation: number | null;
  readonly min: number;
  readonly max: number;
}

/** What `replicate --json` prints. Money is per share. */
export interface ReplicationSummary {
  readonly symbol: string;
  readonly spot: number;
  readonly steps: number;
  /** −Q at the start by the joint estimator, on the paths of `settings.seed`. */
  readonly price: number;
  /** The same by the pooled estimator, as the paper prints it. */
  readonly pricePooled: number;
  /** The first hedge, by each. */
  readonly delta: number;
  readonly deltaPooled: number;
  /** Of the two prices over `settings.seeds` seeds. */
  readonly spread: { readonly joint: Spread; readonly pooled: Spread };
  /** Only with market impact: its share of `price`, and whether that price's fixed point converged. */
  readonly impact?: { readonly cost: number; readonly converged: boolean };
  /** The shares of bars within 1, 2 and 3 predictive standard deviations, for this setting and the paper's tight one. */
  readonly coverage: readonly { sigma: number; lambda: number; within: readonly number[] }[];
  readonly days: readonly DaySummary[];
  readonly trainer: Pick<Trainer, 'name' | 'backend'>;
  readonly settings: ReplicationSettings;
  readonly diagnostics: readonly Diagnostic[];
  /** The same, as text. */
  readonly warnings: readonly string[];
}
