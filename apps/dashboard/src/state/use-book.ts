import type { Chain, Client, Risk } from '@bellwether/protocol';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { holdingsFault, restated, type Holdings } from './holdings.js';
import type { Settings } from './settings.js';
import { recall, useShared } from './storage.js';
import { changed, parseBook, undone, type StoredBook } from './stored-book.js';
import { useClock, type Clock } from './use-clock.js';
import { useRisk, type LiveRisk } from './use-risk.js';

/** What has just been done to the book in this tab, or why it was not. */
export interface Notice {
  readonly text: string;
  /** The label of the change, if it made one that can be undone. */
  readonly change?: string;
  readonly refused?: boolean;
}

/** The user's positions, which only this browser keeps, and what the server makes of them. */
export interface Book extends Omit<LiveRisk, 'heldAt'> {
  /** As they are now, after any split or delivery. Edits apply to these. */
  readonly holdings: Holdings;
  readonly clock?: Clock;
  /** `label` says what was done, such as "Removed XYZ". */
  readonly edit: (label: string, change: (holdings: Holdings) => Holdings) => void;
  /** An export is a whole statement, and a fresh one must not double the positions. */
  readonly replace: (label: string, holdings: Holdings) => void;
  /** The label of the change that `undo` takes back, in whichever tab it was made. */
  readonly lastChange?: string;
  readonly undo: () => void;
  readonly notice?: Notice;
  readonly tell: (notice: Notice | undefined) => void;
}

const UNSTORED = 'This browser will not store the book, so a reload will lose it.';

export function useBook(
  client: Client,
  chain: Chain | undefined,
  zone: string | undefined,
  { basis, cost }: Settings,
): Book {
  const { value, latest, save } = useShared('v2.book', (text) =>
    parseBook(text, recall('localStorage', 'v1.book')),
  );
  const [notice, tell] = useState<Notice>();
  const { positions, heldAt } = value.holdings;

  const lastRisk = useRef<Risk>(undefined);
  const seen = lastRisk.current?.underlyings.map(({ spotTime }) => spotTime) ?? [];
  const clock = useClock([chain?.spotTime ?? chain?.time, ...seen], zone);

  // A book with no date gets one once, so that what expires while the page is shut is still delivered.
  const undated = positions.length > 0 && !heldAt;
  useEffect(() => {
    if (!undated || !clock) return;
    const book = latest();
    save({ ...book, holdings: { heldAt: clock.now, ...book.holdings } });
  }, [undated, !clock]);

  const live = useRisk(
    client,
    clock && heldAt ? { positions, heldAt, view: basis, cost, since: `${clock.today}T00:00` } : undefined,
  );
  lastRisk.current = live.risk;

  /** Undefined until the server has said what has happened since the book's date. */
  const present = (listed: Holdings): Holdings | undefined =>
    live.risk && clock && live.heldAt === listed.heldAt ? restated(listed, live.risk, clock.now) : undefined;
  const holdings = useMemo(() => present(value.holdings) ?? value.holdings, [value, live.risk]);

  const store = (book: StoredBook, text: string, change?: string): void =>
    tell(save(book) ? { text, change } : { text: `${text} ${UNSTORED}`, change, refused: true });
  const replace = (label: string, next: Holdings): void => {
    const fault = holdingsFault(next);
    if (fault) tell({ text: fault, refused: true });
    else store(changed(latest(), label, next), `${label}.`, label);
  };

  return {
    ...live,
    holdings,
    clock,
    notice,
    tell,
    replace,
    lastChange: value.steps.at(-1)?.label,
    edit(label, change) {
      const listed = latest().holdings;
      const now = listed.positions.length === 0 ? listed : present(listed);
      // The date moves up too, or what is added today would be adjusted for last week's split.
      replace(label, now ? { ...change(now), heldAt: clock?.now } : change(listed));
    },
    undo() {
      const book = latest();
      const step = book.steps.at(-1);
      if (step) store(undone(book), `Undone: ${step.label}.`);
    },
  };
}
