import type { PositionList } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Diagnostics } from '../parts/diagnostics.js';
import type { DeskProps } from '../state/desk.js';
import { counted, grouped } from '../text/format.js';
import { momentLabel } from '../text/time.js';
import type { Conventions, Reading } from './use-import.js';

const CONVENTIONS: Record<string, Conventions> = {
  'Read 03/04 as March 4': { dateOrder: 'mdy' },
  'Read 03/04 as 3 April': { dateOrder: 'dmy' },
  'Read 1,234 as 1234': { decimal: 'point' },
  'Read 1,234 as 1.234': { decimal: 'comma' },
};

/** Where the reader would not guess, or says what it assumed, the user can tell it. */
function Doubts({ reading: { value, remedies, again } }: { readonly reading: Reading }): JSX.Element | null {
  const doubted = remedies ?? value?.diagnostics?.flatMap((each) => each.remedies ?? []) ?? [];
  const choices = Object.entries(CONVENTIONS).filter(([, choice]) =>
    doubted.some(({ option }) => option in choice),
  );
  if (choices.length === 0) return null;
  return (
    <div class="tools">
      {choices.map(([label, choice]) => (
        <button key={label} onClick={() => again(choice)}>
          {label}
        </button>
      ))}
    </div>
  );
}

function Rows({ list: { positions, leftOut } }: { readonly list: PositionList }): JSX.Element {
  return (
    <div class="grid" tabIndex={0} role="group" aria-label="Rows">
      <table>
        <thead>
          <tr>
            <th scope="col">Symbol</th>
            <th scope="col">Quantity</th>
            <th scope="col">Entry price</th>
          </tr>
        </thead>
        <tbody>
          {leftOut.map(({ symbol, quantity, reason }, index) => (
            <tr key={index} class="unread">
              <td colSpan={3}>
                <strong class="caution">Left out: {symbol}</strong> × {grouped(quantity, 8)}. {reason}
              </td>
            </tr>
          ))}
          {positions.map(({ symbol, quantity, entryPrice }) => (
            <tr key={symbol}>
              <th scope="row">{symbol}</th>
              <td>{grouped(quantity, 8)}</td>
              <td>{entryPrice !== undefined && grouped(entryPrice, 6)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function summary({ positions, leftOut, heldAt }: PositionList, zone: string): string {
  const date = heldAt ? `, as held ${momentLabel(heldAt, zone)}` : '';
  return `Read ${counted(positions.length, 'position')}${date}. Left out ${counted(leftOut.length, 'row')}.`;
}

interface Props extends DeskProps {
  readonly reading: Reading;
  readonly onClose: () => void;
}

/** What an export was read as. The book changes only if the user says so here. */
export function ImportPreview({ desk, reading, onClose }: Props): JSX.Element {
  const { value: list, refusal } = reading;
  const { book, info, select } = desk;
  const { clock } = book;
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  const held = book.holdings.positions.length;

  const accept = ({ positions, leftOut, notes, heldAt: dated }: PositionList): void => {
    // A file that gives only today's date is dated at the close, which may be still to come.
    const heldAt = dated && !(clock && clock.now < dated) ? dated : clock?.now;
    book.replace(`Imported ${counted(positions.length, 'position')}`, { positions, leftOut, notes, heldAt });
    select({ view: 'book' });
    close();
  };

  return (
    <dialog class="panel preview" aria-labelledby="preview-title" ref={dialog} onClose={onClose}>
      <div class="bar">
        <h2 id="preview-title">Import positions</h2>
      </div>
      {refusal ? (
        <p role="alert">{refusal}</p>
      ) : (
        <p class="prose" aria-live="polite">
          {list ? summary(list, info.zone) : 'Reading…'}
        </p>
      )}
      {list && list.positions.length + list.leftOut.length > 0 && <Rows list={list} />}
      <Diagnostics label="How it was read" diagnostics={list?.diagnostics} />
      <Doubts reading={reading} />
      <div class="tools">
        <p class="note">
          {list?.positions.length && held > 0
            ? `This takes the place of your ${counted(held, 'position')}.`
            : 'Your book has not changed.'}
        </p>
        <div class="actions">
          <button autofocus onClick={close}>
            Cancel
          </button>
          {list && list.positions.length > 0 && (
            <button class="primary" onClick={() => accept(list)}>
              {held > 0 ? 'Replace the book' : 'Use as the book'}
            </button>
          )}
        </div>
      </div>
    </dialog>
  );
}
