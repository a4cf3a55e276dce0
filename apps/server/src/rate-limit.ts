import {
  asyncScheduler,
  defer,
  throttle,
  timer,
  type MonoTypeOperatorFunction,
  type ObservableInput,
} from 'rxjs';

/** A token bucket. Each call takes a token, and says whether there was one. */
export function rateLimit(perSecond: number, burst: number, nowMs = () => performance.now()): () => boolean {
  let tokens = burst;
  let filledAt = nowMs();
  return () => {
    const now = nowMs();
    tokens = Math.min(burst, tokens + ((now - filledAt) / 1000) * perSecond);
    filledAt = now;
    if (tokens < 1) return false;
    tokens--;
    return true;
  };
}

/** Passes a second's worth of values at once, and then the newest at this rate. The last is never lost. */
export function atMost<T>(perSecond: number): MonoTypeOperatorFunction<T> {
  return (values) =>
    defer(() => {
      const gapMs = 1000 / perSecond;
      // Each value runs up a debt of one gap, which time pays off.
      let debtMs = 0;
      let at = 0;
      const pause = (): ObservableInput<unknown> => {
        const now = asyncScheduler.now();
        [debtMs, at] = [Math.max(0, debtMs - Math.max(0, now - at)) + gapMs, now];
        return debtMs < 1000 ? [0] : timer(debtMs - 1000 + gapMs);
      };
      return values.pipe(throttle(pause, { leading: true, trailing: true }));
    });
}
