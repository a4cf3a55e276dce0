import { createHash } from 'node:crypto';
import { memoise, memoiseWeakly } from '@bellwether/core-math';
import { DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { type Bar, type MarketQuotes, listedTerms } from '@bellwether/market';
import manifest from '../../../package.json' with { type: 'json' };
import type { Model } from './episodes/model.js';
import type { Outlook } from './outlook/outlook.js';
import { identityOf } from './plugins.js';
import type { Chain } from './terms/chain.js';
import { MEMORY_MS } from './terms/snapshots.js';

/** 64 bits. */
const HEX_DIGITS = 16;

function digest(parts: readonly (string | Uint8Array | Float64Array)[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}

const short = (bytes: Buffer): string => bytes.toString('hex').slice(0, HEX_DIGITS);

/** A session that no input touched stays the same object, so a new bar costs the hash of its own session alone. */
const digestOfBars = memoiseWeakly((bars: readonly Bar[]) =>
  digest([
    Float64Array.from(
      bars.flatMap(({ time, open, high, low, close, volume }) => [time, open, high, low, close, volume]),
    ),
  ]),
);

const digestOfModel = memoiseWeakly((model: Model) => {
  const {
    symbol,
    calendar,
    settings,
    trainer,
    imitator,
    forecaster,
    coefficients = DEFAULT_COEFFICIENTS,
  } = model;
  const parts = [
    manifest.version,
    symbol,
    calendar.source ?? [calendar.market, calendar.zone],
    // Only a warning depends on `rateGiven`.
    Object.entries({ ...settings, rateGiven: undefined }).filter(([, value]) => value !== undefined),
    trainer?.backend ?? 'javascript',
    identityOf(imitator),
    identityOf(forecaster),
    coefficients,
  ];
  return digest([JSON.stringify(parts)]);
});

const digestOfHistory = memoiseWeakly(({ sessions, events }: Model['history']) =>
  digest([
    ...sessions.map(({ bars }) => digestOfBars(bars)),
    JSON.stringify(events.map(({ kind, time, value }) => [kind, time, value])),
  ]),
);

/** By contract, so that it does not matter in what order or pieces they came. A root counts for its style. */
function digestOfQuotes(snapshots: readonly MarketQuotes[], { symbol, calendar }: Model): Buffer {
  const isAmerican = memoise((root: string) => listedTerms(root, calendar.market).exercise === 'american');
  const rows = snapshots
    .flatMap(({ time, quotes, quality }) =>
      quotes.map(({ expiry, strike, right, bid, ask, root = symbol }) => [
        expiry,
        strike,
        Number(right === 'call'),
        Number(isAmerican(root)),
        time,
        bid,
        ask,
        quality?.charCodeAt(0) ?? 0,
      ]),
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const numbers = new Float64Array(rows.length * (rows.at(0)?.length ?? 0));
  rows.forEach((row, index) => numbers.set(row, index * row.length));
  return digest([numbers]);
}

type Fingerprint = NonNullable<Chain['fingerprint']>;

const NO_SNAPSHOTS: readonly MarketQuotes[] = [];

const fingerprints = memoiseWeakly((snapshots: readonly MarketQuotes[]) =>
  memoiseWeakly((model: Model): Fingerprint => {
    // Older ones move no number, and a restart does not load them.
    const recent = snapshots.filter(({ time }) => (model.time ?? 0) - time <= MEMORY_MS);
    const quotes = recent.length > 0 ? [digestOfQuotes(recent, model)] : [];
    return {
      model: short(digestOfModel(model)),
      inputs: short(digest([digestOfHistory(model.history), ...quotes])),
    };
  }),
);

/** Names the model and the inputs behind an outlook's numbers, ticks aside. */
export function fingerprintOf({ model, snapshots = NO_SNAPSHOTS }: Outlook): Fingerprint {
  return { ...fingerprints(snapshots)(model) };
}
