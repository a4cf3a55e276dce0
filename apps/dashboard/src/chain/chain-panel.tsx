import { parseStrikes, type Client, type Exercise, type SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { firstValueFrom } from 'rxjs';
import { chainCsv } from '../csv.js';
import { CopyButton } from '../parts/copy-button.js';
import { Panel } from '../parts/panel.js';
import { Warnings } from '../parts/warnings.js';
import type { Book } from '../positions/use-book.js';
import { priced } from '../state/board.js';
import { MOST_ADDED, type Select, type Selection } from '../state/selection.js';
import type { Desk } from '../state/use-desk.js';
import { dateLabel } from '../time.js';
import { AddForm } from './add-form.js';
import { eventsBefore } from './events.js';
import { ExpiryTabs } from './expiry-tabs.js';
import { Ladder } from './ladder.js';
import { Legend } from './legend.js';

interface Props {
  readonly client: Client;
  readonly info: SymbolInfo;
  readonly desk: Desk;
  readonly book: Book;
  readonly selection: Selection;
  readonly select: Select;
}

function extended<T>(list: readonly T[], more: readonly T[], name: keyof typeof MOST_ADDED): T[] {
  const all = [...new Set([...list, ...more])];
  if (all.length > MOST_ADDED[name])
    throw new Error(`The page holds ${MOST_ADDED[name]} added ${name} at most.`);
  return all;
}

export function ChainPanel({ client, info, desk, book, selection, select }: Props): JSX.Element {
  const { exercise, expiry, quotes, contract } = desk;
  const { symbol, zone } = info;
  const board = priced(desk.board);
  const [formRefusal, setFormRefusal] = useState<string>();
  const warnings = <Warnings label="Warnings" warnings={desk.board?.warnings ?? []} />;
  const style = (
    <select
      aria-label="Exercise style"
      value={exercise}
      onChange={({ currentTarget: { value } }) =>
        select({ exercise: value === info.exercise ? undefined : (value as Exercise) })
      }
    >
      <option value="american">American</option>
      <option value="european">European</option>
    </select>
  );
  // The style stays in reach, since the server may refuse one of the two.
  const header = (
    <div class="bar">
      {board && <ExpiryTabs {...{ board, desk, zone }} onOpen={(name) => select({ symbol, expiry: name })} />}
      <div class="actions">
        {style}
        {board && <CopyButton name="chain" csv={() => chainCsv(board, quotes)} />}
      </div>
    </div>
  );
  if (!board) {
    return (
      <Panel area="chain" label="Option chain">
        {header}
        <p class="empty">
          {desk.board ? 'No quotes yet: the model is still learning from history.' : 'Waiting for quotes.'}
        </p>
        {warnings}
      </Panel>
    );
  }

  // The server is asked first, so that only what it can quote reaches the URL.
  const addExpiry = async (date: string): Promise<void> => {
    const expiries = extended(selection.expiries, [date], 'expiries');
    await firstValueFrom(client.quotes({ symbol, exercise, expiries: [date] }));
    select({ symbol, expiries, expiry: date });
  };
  const addStrikes = async (text: string): Promise<void> => {
    const strikes = extended(selection.strikes, parseStrikes(text), 'strikes');
    await firstValueFrom(
      client.quotes({ symbol, exercise, strikes, expiries: expiry ? [expiry] : undefined }),
    );
    select({ symbol, strikes });
  };
  const removeStrike = (strike: number): void =>
    select({
      strikes: selection.strikes.filter((each) => each !== strike),
      strike: selection.strike === strike ? undefined : selection.strike,
    });
  const removeExpiry = (date: string): void =>
    select({
      expiries: selection.expiries.filter((each) => each !== date),
      expiry: selection.expiry === date ? undefined : selection.expiry,
    });

  const refusal = formRefusal ?? board.refusals.at(0);
  const events = quotes.length > 0 ? eventsBefore(board, quotes[0].expiry, zone) : [];
  return (
    <Panel area="chain" label="Option chain">
      {header}
      {events.length > 0 && (
        <ul class="events" aria-label="Events before this expiry">
          {events.map((event) => (
            <li key={event} class="event">
              {event}
            </li>
          ))}
        </ul>
      )}
      <div class="side-switch" role="group" aria-label="Side shown">
        {(['call', 'put'] as const).map((right) => (
          <button key={right} aria-pressed={selection.right === right} onClick={() => select({ right })}>
            {right === 'call' ? 'Calls' : 'Puts'}
          </button>
        ))}
      </div>
      {quotes.length === 0 ? (
        <p class="empty">No quotes for this expiry.</p>
      ) : (
        <Ladder
          key={expiry}
          {...{ board, zone, quotes, contract, book }}
          side={selection.right}
          added={selection.strikes}
          onSelect={({ strike, right }) => select({ symbol, expiry, strike, right })}
          onRemove={removeStrike}
        />
      )}
      <Legend board={board} quotes={quotes} />
      {warnings}
      <div class="bar tools">
        <AddForm name="strike" onAdd={addStrikes} onRefusal={setFormRefusal} />
        <AddForm name="expiry" onAdd={addExpiry} onRefusal={setFormRefusal} />
        {selection.expiries.map((date) => (
          <button key={date} aria-label={`Remove expiry ${date}`} onClick={() => removeExpiry(date)}>
            {dateLabel(date)} ×
          </button>
        ))}
      </div>
      {refusal && <p role="alert">{refusal}</p>}
    </Panel>
  );
}
