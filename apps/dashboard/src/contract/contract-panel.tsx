import type { ContractHistory, Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { EMPTY } from 'rxjs';
import { Panel } from '../parts/panel.js';
import { priced, type PricedBoard } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { useObservable } from '../state/use-observable.js';
import { contractLabel } from '../text/contracts.js';
import { fixed, premiumDecimals } from '../text/format.js';
import { BAR_MS } from '../text/time.js';
import { ContractSummary } from './contract-summary.js';
import { Hedge } from './hedge.js';
import { HistoryCharts } from './history-charts.js';

function exerciseNote({ earlyExercise }: Quote, decimals: number): string {
  if (!earlyExercise) return 'European';
  return earlyExercise.now ? 'Exercise now' : `Early exercise adds ${fixed(earlyExercise.premium, decimals)}`;
}

/** The model's delta at the last close before spot. No earlier point will do, while the history is filled in. */
function earlierDelta(
  { time, spotTime }: PricedBoard,
  history: ContractHistory | undefined,
): number | undefined {
  const close = Date.parse(time) - (spotTime > time ? 0 : BAR_MS);
  return history?.points.find((point) => Date.parse(point.time) === close)?.delta;
}

export function ContractPanel({ desk }: DeskProps): JSX.Element {
  const { client, info, chain } = desk;
  const { symbol, zone } = info;
  const { contract, exercise } = chain;
  const board = priced(chain.board);
  const request = contract && {
    symbol,
    exercise,
    expiry: contract.expiry,
    strike: contract.strike,
    right: contract.right,
  };
  const { value: history, refusal } = useObservable(
    () => (request ? client.history(request) : EMPTY),
    JSON.stringify(request ?? null),
  );
  if (!contract || !board) {
    return (
      <Panel area="contract" label="Selected contract" title={null}>
        <p class="empty">Select a contract in the chain.</p>
      </Panel>
    );
  }

  const decimals = premiumDecimals(board.spot);
  // The history is the model's, and says nothing of how the fair hedge has changed.
  const comparable = history?.complete && !contract.fair;
  return (
    <Panel
      area="contract"
      label="Selected contract"
      title={`${symbol} ${contractLabel(contract, info, board.time)}`}
      note={
        refusal ??
        (history?.complete ? exerciseNote(contract, decimals) : 'Working back through the session…')
      }
    >
      <ContractSummary desk={desk} board={board} contract={contract} />
      <Hedge
        desk={desk}
        contract={contract}
        earlierDelta={comparable ? earlierDelta(board, history) : undefined}
      />
      <HistoryCharts points={history?.complete ? history.points : []} zone={zone} decimals={decimals} />
    </Panel>
  );
}
