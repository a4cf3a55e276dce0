import type { Exercise } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { whyItDiffers } from '../contract/why.js';
import { Choice } from '../parts/choice.js';
import { CopyButton } from '../parts/copy-button.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Panel } from '../parts/panel.js';
import { priced, type PricedBoard } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { chainCsv } from '../text/csv.js';
import { eventsBefore } from '../text/events.js';
import { isMarked } from '../text/market.js';
import { Additions } from './additions.js';
import { columnsIn } from './columns.js';
import { ExpiryTabs } from './expiry-tabs.js';
import { Ladder } from './ladder.js';
import { Legend, QuoteAge } from './legend.js';

function Quotes({ desk, board }: DeskProps & { readonly board: PricedBoard }): JSX.Element {
  const { info, chain, selection, select } = desk;
  const { quotes, contract } = chain;
  if (quotes.length === 0) return <p class="empty">No quotes for this expiry yet.</p>;

  const withMarket = quotes.some(isMarked);
  const wanted = selection.columns ?? 'market';
  const set = wanted === 'market' && !withMarket ? 'model' : wanted;
  const events = eventsBefore(board, quotes[0].expiry, info.zone);
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Columns"
          names={{ ...(withMarket && { market: 'Market' }), model: 'Model', greeks: 'Greeks' }}
          chosen={set}
          onChoose={(columns) => select({ columns: columns === 'market' ? undefined : columns })}
        />
        <Choice
          label="Side shown"
          names={{ call: 'Calls', put: 'Puts' }}
          chosen={selection.right}
          onChoose={(right) => select({ right })}
        />
        <p class="note quote-age">
          <QuoteAge board={board} quotes={quotes} zone={info.zone} />
        </p>
        {events.length > 0 && (
          <ul class="events" aria-label="Events before this expiry">
            {events.map((event) => (
              <li key={event} class="event">
                {event}
              </li>
            ))}
          </ul>
        )}
      </div>
      <Ladder key={chain.expiry} desk={desk} board={board} columns={columnsIn(set, withMarket)} />
      {/* Where the contract's panel is out of sight, its sentence is here too. */}
      {contract?.fair && (
        <p class="peek" aria-hidden="true">
          <strong>
            {contract.strike} {contract.right}.
          </strong>{' '}
          {whyItDiffers(board, contract)}
        </p>
      )}
      <Legend quotes={quotes} />
    </>
  );
}

export function ChainPanel({ desk }: DeskProps): JSX.Element {
  const { info, chain, select } = desk;
  const board = priced(chain.board);
  return (
    <Panel area="chain" label="Option chain" title={null}>
      {board && <ExpiryTabs desk={desk} board={board} />}
      {board ? (
        <Quotes desk={desk} board={board} />
      ) : (
        <p class="empty">
          {chain.board ? 'No quotes yet: the model is still learning from history.' : 'Waiting for quotes.'}
        </p>
      )}
      <Diagnostics label="Warnings" diagnostics={chain.board?.diagnostics} />
      <div class="tools">
        {board && <Additions desk={desk} />}
        {/* The style stays in reach with no quotes, since the server may refuse one of the two. */}
        <div class="actions">
          <select
            aria-label="Exercise style"
            value={chain.exercise}
            onChange={({ currentTarget: { value } }) =>
              select({ exercise: value === info.exercise ? undefined : (value as Exercise) })
            }
          >
            <option value="american">American</option>
            <option value="european">European</option>
          </select>
          {board && <CopyButton name="chain" csv={() => chainCsv(board, chain.quotes)} />}
        </div>
      </div>
    </Panel>
  );
}
