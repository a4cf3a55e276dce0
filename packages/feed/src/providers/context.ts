import { InputError } from '@bellwether/core-math';
import { type Calendar, type Tick, printable } from '@bellwether/market';
import { first, interval, type Observable } from 'rxjs';
import type { Provider } from './provider.js';
import type { ProviderTiming } from './timing.js';

/** What the parts of one live feed share. */
export interface Context {
  readonly provider: Provider;
  readonly calendar: Calendar;
  readonly timing: ProviderTiming;
  /** The time that the provider's data has reached: the wall clock, less any delay of the plan. */
  readonly now: () => number;
  readonly uniform: () => number;
  readonly onNotice: (message: string) => void;
  readonly onTick: (tick: Tick) => void;
}

const LONGEST_MESSAGE = 400;

/** A provider may echo a key or send terminal codes, so every message that leaves the feed passes through here. */
function safeLine({ name, secrets }: Provider, message: string): string {
  const redacted = secrets
    .toSorted((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replaceAll(secret, '[key]'), message);
  return `${name}: ${printable(redacted.slice(0, LONGEST_MESSAGE))}`;
}

export function notify({ provider, onNotice }: Context, message: string): void {
  onNotice(safeLine(provider, message));
}

/** An error that no retry will mend. */
export function fatal({ provider }: Context, message: string): InputError {
  return new InputError(safeLine(provider, message));
}

/** Emits once the clock has reached a time. It reads the clock, as one long timer would miss a machine's sleep. */
export function waitUntil({ now, timing }: Context, time: number): Observable<unknown> {
  return interval(timing.tickMs).pipe(first(() => now() >= time));
}
