import { isDeepStrictEqual } from 'node:util';
import { type Chain, scanChains } from '@bellwether/engine';
import { type Calendar, type Diagnostic, warning } from '@bellwether/market';
import { ProtocolError, type ScanRequest } from '@bellwether/protocol';
import { type Observable, catchError, combineLatest, distinctUntilChanged, map, of, switchMap } from 'rxjs';
import type { Answer, Update } from '../backend.js';
import { type Listing, calendarOf } from '../listing.js';
import { atMost } from '../rate-limit.js';

const SCANS_PER_SECOND = 4;

type Part = { readonly chain: Chain; readonly calendar: Calendar } | { readonly fault: Diagnostic };

function partOf(listing: Listing, update: Update): Part {
  const { symbol } = listing;
  return update instanceof ProtocolError
    ? { fault: warning('not-scanned', `No scan of ${symbol}. ${update.message}`, { symbol }) }
    : { chain: JSON.parse(update.json) as Chain, calendar: calendarOf(listing) };
}

function scanOf(parts: readonly Part[], request: ScanRequest): string {
  const { candidates, diagnostics } = scanChains(
    parts.filter((part) => 'chain' in part),
    request,
  );
  const faults = parts.flatMap((part) => ('fault' in part ? part.fault : []));
  return JSON.stringify({ candidates, diagnostics: [...faults, ...diagnostics] });
}

/** Scans the default chains of some symbols, which may each be priced by another process. One's fault stops no other. */
export function watchScan(
  request: ScanRequest,
  listings: Observable<readonly Listing[]>,
  chainsOf: (listing: Listing) => Observable<Update>,
): Observable<Answer> {
  const partsOf = (listing: Listing): Observable<Part> =>
    chainsOf(listing).pipe(
      catchError((error: unknown) => {
        if (error instanceof ProtocolError) return of(error);
        throw error;
      }),
      map((update) => partOf(listing, update)),
    );
  return listings.pipe(
    distinctUntilChanged((a, b) => isDeepStrictEqual(a, b)),
    switchMap((listed) => (listed.length > 0 ? combineLatest(listed.map(partsOf)) : of([]))),
    atMost(SCANS_PER_SECOND),
    map((parts) => scanOf(parts, request)),
    distinctUntilChanged(),
    map((json) => ({ json })),
  );
}
