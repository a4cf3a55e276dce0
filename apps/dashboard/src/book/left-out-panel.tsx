import type { JSX } from 'preact';
import { Panel } from '../parts/panel.js';
import { without, type Holdings } from '../state/holdings.js';
import type { Book } from '../state/use-book.js';
import { grouped } from '../text/format.js';
import { Remove } from './row-controls.js';
import type { Row } from './rows.js';

type Unread = Holdings['leftOut'][number];

/** Such a row may share its symbol with a real position, or with another like it. */
function withoutUnread(holdings: Holdings, row: Unread): Holdings {
  const index = holdings.leftOut.findIndex((each) => JSON.stringify(each) === JSON.stringify(row));
  return { ...holdings, leftOut: holdings.leftOut.filter((_, other) => other !== index) };
}

interface Props {
  readonly book: Book;
  /** The positions that are under no underlying. */
  readonly rows: readonly Row[];
}

/** All that is in no sum: positions that the server cannot price, and rows that the export's reader passed over. */
export function LeftOutPanel({ book, rows }: Props): JSX.Element | null {
  const { leftOut, notes } = book.holdings;
  const lines = [
    ...rows.map((row) => ({ ...row, change: (all: Holdings) => without(all, row.symbol) })),
    ...leftOut.map((row) => ({ ...row, change: (all: Holdings) => withoutUnread(all, row) })),
  ];
  if (lines.length + notes.length === 0) return null;
  return (
    <Panel area="left-out" label={lines.length > 0 ? 'Left out' : 'How the export was read'}>
      <ul>
        {lines.map(({ symbol, quantity, reason = 'Not priced yet.', change }, index) => (
          <li key={index}>
            <p>
              <strong>{symbol}</strong> × {grouped(quantity, 8)} <span class="note">{reason}</span>
            </p>
            <Remove book={book} label={`the left-out row ${symbol}`} change={change} />
          </li>
        ))}
        {notes.map((note) => (
          <li key={note} class="note">
            {note}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
