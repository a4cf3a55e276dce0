import { parseStrikes, type Client } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { firstValueFrom } from 'rxjs';
import { MOST_ADDED, type Select, type Selection } from '../state/selection.js';
import type { Desk } from '../state/use-desk.js';
import { dateLabel } from '../time.js';
import { AddForm } from './add-form.js';
import { CopyButton } from './copy-button.js';
import { chainCsv } from './csv.js';
import { ExpiryTabs } from './expiry-tabs.js';
import { Ladder } from './ladder.js';

interface Props {
  readonly client: Client;
  readonly desk: Desk;
  readonly selection: Selection;
  readonly select: Select;
}

function extended<T>(list: readonly T[], more: readonly T[], name: keyof typeof MOST_ADDED): T[] {
  const all = [...new Set([...list, ...more])];
  if (all.length > MOST_ADDED[name])
    throw new Error(`The page holds ${MOST_ADDED[name]} added ${name} at most.`);
  return all;
}

export function ChainPanel({ client, desk, selection, select }: Props): JSX.Element {
  const { board, expiry, quotes, contract } = desk;
  const [formRefusal, setFormRefusal] = useState<string>();
  if (!board?.spot || board.status === 'warming') {
    return (
      <section class="panel chain" aria-label="Option chain">
        <p class="empty">
          {board ? 'No quotes yet: the model is still learning from history.' : 'Waiting for quotes.'}
        </p>
      </section>
    );
  }
  const { symbol } = board;

  // The server is asked first, so that only what it can quote reaches the URL.
  const addExpiry = async (date: string): Promise<void> => {
    const expiries = extended(selection.expiries, [date], 'expiries');
    await firstValueFrom(client.quotes({ symbol, expiries: [date] }));
    select({ symbol, expiries, expiry: date });
  };
  const addStrikes = async (text: string): Promise<void> => {
    const strikes = extended(selection.strikes, parseStrikes(text), 'strikes');
    await firstValueFrom(client.quotes({ symbol, strikes, expiries: expiry ? [expiry] : undefined }));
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
  return (
    <section class="panel chain" aria-label="Option chain">
      <div class="bar">
        <ExpiryTabs board={board} open={expiry} onOpen={(date) => select({ symbol, expiry: date })} />
        <CopyButton csv={() => chainCsv(board, quotes)} />
      </div>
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
          quotes={quotes}
          time={board.time}
          spot={board.spot}
          contract={contract}
          side={selection.right}
          added={selection.strikes}
          onSelect={({ strike, right }) => select({ symbol, expiry, strike, right })}
          onRemove={removeStrike}
        />
      )}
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
    </section>
  );
}
