import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { firstValueFrom } from 'rxjs';
import type { DeskProps } from '../state/desk.js';
import { MOST_ADDED } from '../state/selection.js';
import { hasPassed } from '../state/use-chain.js';
import { expiryLabel } from '../text/contracts.js';
import { typedStrikes } from '../text/typed.js';
import { AddForm } from './add-form.js';

function extended<T>(list: readonly T[], more: readonly T[], name: keyof typeof MOST_ADDED): T[] {
  const all = [...new Set([...list, ...more])];
  if (all.length > MOST_ADDED[name])
    throw new Error(`The page holds ${MOST_ADDED[name]} added ${name} at most.`);
  return all;
}

/** Strikes and expiries beyond the server's own choice. It is asked first, so only what it can quote is added. */
export function Additions({ desk }: DeskProps): JSX.Element {
  const { client, info, chain, selection, select } = desk;
  const { symbol } = info;
  const { board, exercise, expiry } = chain;
  const [formRefusal, setFormRefusal] = useState<string>();

  const addExpiry = async (date: string): Promise<void> => {
    const expiries = extended(selection.expiries, [date], 'expiries');
    const passed = new Error(`${expiryLabel(date, board?.time ?? date)} has passed. Give a date to come.`);
    if (board && hasPassed(date, board, info)) throw passed;
    const answer = await firstValueFrom(client.quotes({ symbol, exercise, expiries: [date] }));
    if (hasPassed(date, answer, info)) throw passed;
    select({ symbol, expiries, expiry: date });
  };
  const addStrikes = async (text: string): Promise<void> => {
    const typed = typedStrikes(text);
    const strikes = extended(selection.strikes, typed, 'strikes');
    await firstValueFrom(
      client.quotes({ symbol, exercise, strikes, expiries: expiry ? [expiry] : undefined }),
    );
    select({ symbol, expiry, strikes, strike: typed[0] });
  };
  const removeExpiry = (date: string): void =>
    select({
      expiries: selection.expiries.filter((each) => each !== date),
      expiry: selection.expiry === date ? undefined : selection.expiry,
    });

  const refusal = formRefusal ?? board?.refusals.at(0);
  return (
    <>
      <div class="additions">
        <AddForm name="strike" onAdd={addStrikes} onRefusal={setFormRefusal} />
        <AddForm name="expiry" onAdd={addExpiry} onRefusal={setFormRefusal} />
        {selection.expiries.map((date) => (
          <button key={date} aria-label={`Remove expiry ${date}`} onClick={() => removeExpiry(date)}>
            {expiryLabel(date, board?.time ?? date)} ×
          </button>
        ))}
      </div>
      {refusal && <p role="alert">{refusal}</p>}
    </>
  );
}
