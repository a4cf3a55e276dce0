import { useEffect, useMemo, useState } from 'preact/hooks';
import { fromEvent } from 'rxjs';

type Area = 'localStorage' | 'sessionStorage';

/** Each name carries the version of its format. A new format takes a new name, which older pages leave alone. */
export type StoredName = 'v1.token' | 'v1.theme' | 'v1.settings' | 'v1.book' | 'v2.book';

// A browser may forbid storage, and then even naming it throws. The page works without.

export function recall(area: Area, name: StoredName): string | undefined {
  try {
    return window[area].getItem(`bellwether.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether it was stored. */
export function remember(area: Area, name: StoredName, value: string): boolean {
  try {
    window[area].setItem(`bellwether.${name}`, value);
    return true;
  } catch {
    return false;
  }
}

/** Storage can hold anything. What is no JSON counts as nothing. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

export interface Shared<T> {
  readonly value: T;
  /** The value as it is stored this instant: a tab in the background hears of changes late. */
  readonly latest: () => T;
  /** Says whether it was stored. If not, this tab still has it. */
  readonly save: (value: T) => boolean;
}

/** A value in local storage, which all of the browser's tabs follow. */
export function useShared<T>(name: StoredName, parse: (text: string | undefined) => T): Shared<T> {
  const stored = (): string | undefined => recall('localStorage', name);
  const [{ text, kept }, setState] = useState(() => ({ text: stored(), kept: true }));
  useEffect(() => {
    const subscription = fromEvent<StorageEvent>(window, 'storage').subscribe(({ key }) => {
      if (key === null || key.endsWith(name)) setState({ text: stored(), kept: true });
    });
    return () => subscription.unsubscribe();
  }, []);
  const value = useMemo(() => parse(text), [text]);
  return {
    value,
    latest: () => (kept ? parse(stored()) : value),
    save(next) {
      const json = JSON.stringify(next);
      const done = remember('localStorage', name, json);
      setState({ text: json, kept: done });
      return done;
    },
  };
}
