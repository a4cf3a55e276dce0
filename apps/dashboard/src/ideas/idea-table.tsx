import type { Candidate } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Link } from '../parts/link.js';
import { Term } from '../parts/term.js';
import { infoOn, type DeskProps } from '../state/desk.js';
import { toContract } from '../state/selection.js';
import { contractKey, contractLabel } from '../text/contracts.js';
import { amount, classes, fixed } from '../text/format.js';
import type { TermName } from '../text/terms.js';

const REASONS: Record<Candidate['reason'], string> = {
  premium: 'Usual premium',
  volatility: 'Volatility',
  skew: 'Skew',
  event: 'Event',
};

/** A cheap coin's options cost less than a cent. */
const price = (value: number): string => fixed(value, value > 0 && value < 0.01 ? 5 : 2);

interface Props extends DeskProps {
  readonly candidates: readonly Candidate[];
}

export function IdeaTable({ desk, candidates }: Props): JSX.Element {
  const { chain, selection, select, book } = desk;
  const open = selection.strike !== undefined && chain.contract && contractKey(chain.contract);

  const row = (candidate: Candidate): JSX.Element => {
    const { symbol, side, reason } = candidate;
    const info = infoOn(desk, symbol);
    const to = { ...toContract(candidate, info), position: side === 'buy' ? 1 : -1 };
    const selected = symbol === desk.info.symbol && contractKey(candidate) === open;
    return (
      <tr key={candidate.contract} class={classes({ selected })} onClick={() => select(to)}>
        <th scope="row">
          <Link to={to} select={select} current={selected}>
            <span class={`side ${side}`}>{side === 'buy' ? 'Buy' : 'Sell'}</span> <strong>{symbol}</strong>{' '}
            {contractLabel(candidate, info, book.clock?.now)}
          </Link>
          <small>{REASONS[reason]}</small>
        </th>
        <td>{price(candidate.tradePrice)}</td>
        <td class="detail">{price(candidate.fair)}</td>
        <td class="detail">{amount(candidate.costs)}</td>
        <td>{amount(candidate.profit)}</td>
        <td class="detail">{amount(candidate.hedgeRisk)}</td>
        <td class="score">{fixed(candidate.profitOverRisk, 2)}</td>
        <td class="detail reason">{REASONS[reason]}</td>
      </tr>
    );
  };
  const heading = (name: TermName, kind?: string): JSX.Element => (
    <th scope="col" class={kind}>
      <Term name={name} />
    </th>
  );

  return (
    <div class="grid">
      <table>
        <thead>
          <tr>
            <th scope="col">Trade</th>
            <th scope="col">At</th>
            {heading('Fair', 'detail')}
            {heading('Costs', 'detail')}
            {heading('Profit')}
            {heading('Hedge risk', 'detail')}
            {heading('Profit/risk')}
            {heading('Reason', 'detail reason')}
          </tr>
        </thead>
        <tbody>{candidates.map(row)}</tbody>
      </table>
    </div>
  );
}
