import type { Settings } from '@bellwether/engine';
import { ProtocolError } from '@bellwether/protocol';
import { distinctUntilChanged, filter, retry, tap, type Observable } from 'rxjs';
import type { Archive } from '../archive.js';
import type { Answer, Update } from '../backend.js';
import { messageOf } from '../failure.js';
import { KeyedQueue } from '../keyed-queue.js';
import { calendarOf, type Listing } from '../listing.js';
import { honestStatus } from '../status.js';
import type { Telemetry } from '../telemetry.js';
import { decodeChain, encodeChain, gapBetween, type Heading } from './chains.js';

/** Past this many chains that wait to be written, newer ones are left out, so that a hung disk costs no memory. */
const MOST_WAITING = 2000;
const RETRY_MS = 5000;

type Edition = Heading['edition'];

type Publication = Answer & { readonly time: number; readonly edition: Edition };

const isPublication = (update: Update): update is Publication =>
  !(update instanceof ProtocolError) && update.time !== undefined && update.edition !== undefined;

const isRepeat = (edition: Edition, recorded: Edition): boolean =>
  edition.basis === recorded.basis && edition.closingQuotes <= recorded.closingQuotes;

/** Writes chains to the record, behind their publication. A chain that cannot be written leaves a marked gap. */
export class Recorder {
  readonly #queue = new KeyedQueue();
  readonly #waiting = new Set<Promise<void>>();
  #isFailing = false;

  constructor(
    private readonly settings: Settings,
    private readonly telemetry: Telemetry,
  ) {}

  /** Records each new edition of a symbol's default chain, with the status that its subscribers get. */
  record(archive: Archive, listing: Listing, updates: Observable<Update>): Observable<unknown> {
    return updates.pipe(
      tap({ error: (error: unknown) => this.#fail(listing, messageOf(error)) }),
      // The chain may be refused for an input that is then mended.
      retry({ delay: RETRY_MS }),
      honestStatus(listing, Date.now),
      filter(isPublication),
      distinctUntilChanged((recorded, { edition }) => isRepeat(edition, recorded.edition)),
      tap((publication) => this.#enqueue(archive, listing, publication)),
    );
  }

  /** Resolves once every chain so far is written or given up. */
  async drained(): Promise<void> {
    await Promise.all(this.#waiting);
  }

  #enqueue(archive: Archive, listing: Listing, publication: Publication): void {
    if (this.#waiting.size >= MOST_WAITING) {
      this.#fail(listing, 'it is too far behind');
      return;
    }
    const publishedAt = new Date().toISOString();
    const written: Promise<void> = this.#queue
      .run(listing.symbol, () => this.#write(archive, listing, publication, publishedAt))
      .catch((error: unknown) => this.#fail(listing, messageOf(error)))
      .finally(() => this.#waiting.delete(written));
    this.#waiting.add(written);
  }

  async #write(
    archive: Archive,
    listing: Listing,
    { time, edition, json }: Publication,
    publishedAt: string,
  ): Promise<void> {
    const { rate, yield: dividendYield, riskAversion } = this.settings;
    const terms = { rate, yield: dividendYield, riskAversion, closures: listing.closures };
    await archive.put('chains', listing, time, async (recorded) => {
      // A restart, or a pricer that takes the symbol over, publishes the newest chain again.
      if (recorded && isRepeat(edition, (await decodeChain(recorded)).heading.edition)) return undefined;
      const previous = recorded ? undefined : await archive.lastTime('chains', listing);
      const gap = previous === undefined ? undefined : gapBetween(previous, time, calendarOf(listing));
      return encodeChain({ publishedAt, gap, edition, terms }, json);
    });
    if (this.#isFailing) this.telemetry.log.info({ symbol: listing.symbol }, 'the record goes on');
    this.#isFailing = false;
  }

  #fail({ symbol }: Listing, cause: string): void {
    const { log, metrics } = this.telemetry;
    metrics.unrecorded.inc();
    if (!this.#isFailing)
      log.warn({ code: 'record-stopped', symbol, cause }, 'the record has stopped; prices go on');
    this.#isFailing = true;
  }
}
