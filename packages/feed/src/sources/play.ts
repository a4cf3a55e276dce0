import type { SymbolBar } from '@bellwether/market';
import { map, mergeMap, pipe, type OperatorFunction } from 'rxjs';
import { paceBars, type Pacing } from './pace-bars.js';

interface Step {
  readonly time: number;
  readonly bars: SymbolBar[];
}

/** Oldest first. The sort is stable, so a repeat stays after the bar that it replaces. */
export function inOrder(bars: readonly SymbolBar[]): SymbolBar[] {
  return bars.toSorted((a, b) => a.time - b.time);
}

function steps(bars: readonly SymbolBar[]): Step[] {
  const result: Step[] = [];
  for (const bar of inOrder(bars)) {
    const last = result.at(-1);
    if (last?.time === bar.time) last.bars.push(bar);
    else result.push({ time: bar.time, bars: [bar] });
  }
  return result;
}

/** Plays a stretch of bars as one batch for each start time. */
export function play({
  speed,
  scheduler,
  ready,
}: Pacing): OperatorFunction<readonly SymbolBar[], readonly SymbolBar[]> {
  return pipe(
    mergeMap(steps),
    paceBars<Step>(speed, scheduler, ready),
    map((step) => step.bars),
  );
}
