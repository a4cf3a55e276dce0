import type { Scan } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { ContractSummary } from '../contract/contract-summary.js';
import { Hedge } from '../contract/hedge.js';
import { CostField } from '../parts/cost-field.js';
import { Diagnostics } from '../parts/diagnostics.js';
import { Link } from '../parts/link.js';
import { Panel } from '../parts/panel.js';
import { priced } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { useObservable } from '../state/use-observable.js';
import { contractLabel } from '../text/contracts.js';
import { Effect } from './effect.js';
import { IdeaTable } from './idea-table.js';

/** An empty list says nothing of the symbols that could not be scanned. */
function nothing({ diagnostics = [] }: Scan): string {
  return diagnostics.some(({ code }) => code === 'not-scanned')
    ? 'No ideas now. The symbols named below could not be scanned.'
    : 'No ideas now: nothing pays for its costs and its risk. That is a good answer.';
}

function ScanPanel({ desk }: DeskProps): JSX.Element {
  const { client, connection, settings } = desk;
  const costs = { fee: settings.fee, cost: settings.cost };
  const { value, refusal } = useObservable(
    () => client.scan({ ...costs, ticks: true }),
    JSON.stringify(costs),
  );
  // With no link, nothing is known to be on offer.
  const scan = connection.status === 'connected' ? value : undefined;
  return (
    <Panel
      area="ideas"
      label="Worth trading now"
      note="After the spread and your costs, for one contract"
      actions={
        <>
          <CostField desk={desk} name="fee" />
          <CostField desk={desk} name="cost" />
        </>
      }
    >
      {refusal && <p role="alert">{refusal}</p>}
      {scan?.candidates.length ? (
        <IdeaTable desk={desk} candidates={scan.candidates} />
      ) : (
        <p class="empty">{scan ? nothing(scan) : 'Waiting for the scan.'}</p>
      )}
      <Diagnostics label="Notes on the scan" diagnostics={scan?.diagnostics} />
      <p class="legend">
        <span>
          Each profit is an estimate, and needs the hedge kept to expiry. See{' '}
          <Link to={{ view: 'record' }} select={desk.select}>
            how much has come true
          </Link>
          .
        </span>
      </p>
    </Panel>
  );
}

function IdeaPanel({ desk }: DeskProps): JSX.Element {
  const { info, chain, selection, select } = desk;
  const board = priced(chain.board);
  const contract = selection.strike === undefined ? undefined : chain.contract;
  const title = board && contract && `${info.symbol} ${contractLabel(contract, info, board.time)}`;
  // On a phone the panel is under the list, where a tap would seem to do nothing.
  useEffect(() => {
    if (title) document.querySelector('.idea')?.scrollIntoView({ block: 'nearest' });
  }, [title]);
  if (!board || !contract) {
    return (
      <Panel area="idea" label="Selected contract" title={null}>
        <p class="empty">Select a row to see its contract, and what it would do to your book.</p>
      </Panel>
    );
  }
  return (
    <Panel
      area="idea"
      label="Selected contract"
      title={title}
      actions={
        <Link to={{ view: 'chain' }} select={select}>
          Open in the chain
        </Link>
      }
    >
      <ContractSummary desk={desk} board={board} contract={contract} />
      <Hedge desk={desk} contract={contract} />
      <Effect desk={desk} contract={contract} />
    </Panel>
  );
}

export function IdeasView({ desk }: DeskProps): JSX.Element {
  return (
    <div class="view ideas-view">
      <ScanPanel desk={desk} />
      <IdeaPanel desk={desk} />
    </div>
  );
}
