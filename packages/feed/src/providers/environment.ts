import { InputError } from '@bellwether/core-math';
import type { Environment } from './provider.js';

/** The first of the variables that is set. No message here quotes a value, since it may be a key. */
export function readKey(env: Environment, ...names: string[]): string {
  const name = names.find((candidate) => env[candidate]?.trim());
  const key = name && env[name]?.trim();
  if (!key) throw new InputError(`this feed needs a key: set the environment variable ${names[0]}`);
  if (!/^[!-~]+$/.test(key)) throw new InputError(`${name} holds a space or a character that no key has`);
  return key;
}

/** One of some choices, of which the first is the default. */
export function readChoice(env: Environment, name: string, choices: readonly string[]): string {
  const choice = env[name]?.trim() || choices[0];
  if (!choices.includes(choice)) throw new InputError(`${name} must be one of ${choices.join(', ')}`);
  return choice;
}

/** A path under the base URL in a variable, or under `fallback`, whose kind of scheme the variable must share. */
export function readUrl(env: Environment, name: string, fallback: string, path: string): URL {
  const base = env[name]?.trim() || fallback;
  const scheme = fallback.startsWith('ws') ? 'ws' : 'http';
  const url = URL.canParse(base) ? new URL(base) : undefined;
  if (!url || ![`${scheme}:`, `${scheme}s:`].includes(url.protocol) || url.username || url.password) {
    throw new InputError(`${name} must be a URL such as ${fallback}, with no user name or password`);
  }
  return new URL(url.pathname.replace(/\/+$/, '') + path, url.origin);
}

export function withQuery(url: URL, query: Record<string, string | number | boolean>): URL {
  const result = new URL(url);
  for (const [name, value] of Object.entries(query)) result.searchParams.set(name, String(value));
  return result;
}

/** Cuts a range of times into ranges that meet. Both ends are inclusive. */
export function spans(from: number, to: number, longestMs: number): [start: number, end: number][] {
  return Array.from({ length: Math.floor((to - from) / longestMs) + 1 }, (_, i) => {
    const start = from + i * longestMs;
    return [start, Math.floor(Math.min(start + longestMs - 1, to))];
  });
}
