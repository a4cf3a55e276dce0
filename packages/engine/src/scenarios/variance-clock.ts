import { BAR_MS } from '@bellwether/market';
import { type PlannedSession, wholeVariance } from './schedule.js';

/** A session's first five minutes have about this many times the variance of its second. */
const OPENING_BAR = 2;

/**
 * The variance that has passed, against time, from `start` to the sessions' end. It passes evenly within a step, but
 * a night or a break is over once trading resumes, and leaves only what the bar after it adds.
 */
export function varianceClock(start: number, sessions: Iterable<PlannedSession>): (time: number) => number {
  const times = [start];
  const passed = [0];
  let total = 0;
  for (const { steps } of sessions) {
    for (const [index, step] of steps.entries()) {
      const { kind, end, variance } = step;
      total += wholeVariance(step);
      if (kind === 'night' || kind === 'break') {
        const next = steps.at(index + 1);
        const ownBar = next ? (OPENING_BAR * next.variance) / next.span : variance;
        times.push(end - BAR_MS);
        passed.push(total - Math.min(ownBar, variance));
      }
      times.push(end);
      passed.push(total);
    }
  }
  return (time) => {
    const next = times.findIndex((each) => each > time);
    if (next <= 0) return next < 0 ? total : 0;
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return passed[next - 1] + share * (passed[next] - passed[next - 1]);
  };
}
