import { BAR_MS, type SymbolBar } from '@bellwether/market';
import { defer, filter, map, type OperatorFunction } from 'rxjs';
import { inOrder } from '../sources/play.js';
import type { Part } from './provider.js';

export type FoldEvent =
  | { readonly type: 'part'; readonly part: Part; readonly ended: boolean }
  | { readonly type: 'fetched'; readonly parts: readonly Part[] }
  /** Nothing is known to be missing up to this time, so bars may go out. */
  | { readonly type: 'release'; readonly time: number };

interface Bucket {
  readonly time: number;
  readonly parts: Map<number, Part>;
  /** Its last part has ended, so it need not wait for the grace period. */
  complete: boolean;
  sent?: SymbolBar;
}

/** One symbol's newest buckets. */
interface Ledger {
  readonly buckets: Map<number, Bucket>;
  forgottenUntil: number;
}

/** Eighty minutes: longer than corrections come, and than a backfill reaches back over what is known. */
const BUCKETS_KEPT = 16;

export function barStart(time: number): number {
  return Math.floor(time / BAR_MS) * BAR_MS;
}

function fold({ time, parts }: Bucket): SymbolBar {
  return inOrder([...parts.values()])
    .map((part) => ({ ...part, time }))
    .reduce((bar, part) => ({
      ...bar,
      high: Math.max(bar.high, part.high),
      low: Math.min(bar.low, part.low),
      close: part.close,
      volume: bar.volume + part.volume,
    }));
}

function same(a: SymbolBar, b: SymbolBar | undefined): boolean {
  return (
    a.open === b?.open && a.high === b.high && a.low === b.low && a.close === b.close && a.volume === b.volume
  );
}

/** The closed bars that are new or have changed. Old buckets are then forgotten. */
function release(ledger: Ledger, closedUntil: number): SymbolBar[] {
  const bars: SymbolBar[] = [];
  const closed = [...ledger.buckets.values()]
    .filter((bucket) => bucket.complete || bucket.time + BAR_MS <= closedUntil)
    .sort((a, b) => a.time - b.time);
  for (const bucket of closed) {
    const bar = fold(bucket);
    if (!same(bar, bucket.sent)) bars.push((bucket.sent = bar));
  }
  for (const { time } of closed.slice(0, -BUCKETS_KEPT)) {
    ledger.buckets.delete(time);
    ledger.forgottenUntil = Math.max(ledger.forgottenUntil, time + BAR_MS);
  }
  return bars;
}

/**
 * Folds parts into five-minute bars, and gives a batch for each `release`. Parts are keyed by symbol and start,
 * so a repeat replaces and nothing counts twice. A bar goes out again whenever a late part changes it.
 */
export function foldParts(partMs: number, graceMs: number): OperatorFunction<FoldEvent, SymbolBar[]> {
  return (events) =>
    defer(() => {
      const ledgers = new Map<string, Ledger>();

      const add = (part: Part, source: 'stream' | 'history', ended: boolean): void => {
        const ledger: Ledger = ledgers.get(part.symbol) ?? { buckets: new Map(), forgottenUntil: -Infinity };
        const time = barStart(part.time);
        // History comes in whole bars. A lone minute whose neighbours are forgotten would pass for all five.
        if (source === 'stream' && time < ledger.forgottenUntil && partMs < BAR_MS) return;
        const bucket: Bucket = ledger.buckets.get(time) ?? { time, parts: new Map(), complete: false };
        // History can lag the stream. Late trades only add volume, so the heavier version is the newer.
        if (source === 'stream' || part.volume > (bucket.parts.get(part.time)?.volume ?? -1)) {
          bucket.parts.set(part.time, part);
        }
        bucket.complete ||= ended && part.time + partMs === time + BAR_MS;
        ledgers.set(part.symbol, ledger);
        ledger.buckets.set(time, bucket);
      };

      const apply = (event: FoldEvent): SymbolBar[] | undefined => {
        if (event.type === 'release') {
          return inOrder([...ledgers.values()].flatMap((ledger) => release(ledger, event.time - graceMs)));
        }
        if (event.type === 'part') add(event.part, 'stream', event.ended);
        else for (const part of event.parts) add(part, 'history', true);
        return undefined;
      };

      return events.pipe(
        map(apply),
        filter((bars) => bars !== undefined),
      );
    });
}
