import type { Readable } from 'node:stream';
import type { Bar } from '@bellwether/market';
import { defer, finalize, mergeMap, type Observable } from 'rxjs';
import type { ReadBarsOptions } from './options.js';
import { readBars } from './read-bars.js';

export interface BarsFromFileOptions extends Omit<ReadBarsOptions, 'signal'> {
  /** Hears each of the reader's warnings, before the first bar. By default they go to `console.warn`. */
  readonly onWarning?: (warning: string) => void;
}

/**
 * The bars of `readBars` as a stream, oldest first. Each subscription reads the file, and leaving stops the read.
 * The first bar comes only once all is read, since the last row may be the oldest.
 */
export function barsFromFile(
  source: string | Readable,
  { onWarning = console.warn, ...options }: BarsFromFileOptions,
): Observable<Bar> {
  return defer(() => {
    const reading = new AbortController();
    return defer(() => readBars(source, { ...options, signal: reading.signal })).pipe(
      mergeMap(({ bars, warnings }) => {
        for (const warning of warnings) onWarning(warning);
        return bars;
      }),
      finalize(() => reading.abort()),
    );
  });
}
