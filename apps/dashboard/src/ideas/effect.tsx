import type { Quote, Risk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Term } from '../parts/term.js';
import type { DeskProps } from '../state/desk.js';
import { withTrade } from '../state/holdings.js';
import { spellingIn } from '../state/trades.js';
import { useRisk } from '../state/use-risk.js';
import { orderLabel, unitsOf } from '../text/contracts.js';
import { amount, money, significant } from '../text/format.js';
import type { TermName } from '../text/terms.js';

interface Measure {
  readonly term: TermName;
  readonly name?: string;
  /** With no risk, of an empty book. */
  readonly text: (risk: Risk | undefined) => string;
}

/** The book as it is, beside the book with these contracts too. Nothing is stored. */
export function Effect({ desk, contract }: DeskProps & { readonly contract: Quote }): JSX.Element {
  const { client, book, info, selection, settings } = desk;
  const { symbol } = info;
  const spelt = spellingIn(book, info)(contract);
  const { positions } = useMemo(
    () => withTrade(book.holdings, spelt, selection.position),
    [book.holdings, spelt, selection.position],
  );
  const after = useRisk(client, { positions, view: settings.basis, cost: settings.cost });

  const own = (risk: Risk | undefined): Risk['underlyings'][number] | undefined =>
    risk?.underlyings.find((underlying) => underlying.symbol === symbol);
  const measures: Measure[] = [
    {
      term: 'Delta',
      name: `${symbol} delta`,
      text: (risk) => amount(own(risk)?.delta ?? 0, unitsOf(info).decimals),
    },
    { term: 'Gamma', name: `${symbol} gamma`, text: (risk) => significant(own(risk)?.gamma ?? 0) },
    { term: 'Theta', name: `${symbol} theta`, text: (risk) => money(own(risk)?.theta ?? 0) },
    { term: 'Vega', name: `${symbol} vega`, text: (risk) => money(own(risk)?.vega ?? 0) },
    {
      term: 'Band',
      name: 'Stock to trade',
      text: (risk) => orderLabel(own(risk)?.sharesToTrade ?? 0, info) ?? 'none',
    },
    { term: 'Day risk', text: (risk) => money(risk?.portfolio?.dayRisk ?? 0) },
    { term: 'Bad day', text: (risk) => money(-(risk?.portfolio?.dayShortfall ?? 0)) },
    { term: 'Hedge risk', text: (risk) => money(risk?.portfolio?.hedgeRisk ?? 0) },
  ];

  return (
    <div class="grid effect">
      {after.refusal && <p role="alert">{after.refusal}</p>}
      <table aria-label="What it would do to the book">
        <thead>
          <tr>
            <th scope="col">Your book</th>
            <th scope="col">Now</th>
            <th scope="col">With this trade</th>
          </tr>
        </thead>
        <tbody>
          {measures.map(({ term, name, text }) => (
            <tr key={term}>
              <th scope="row">
                <Term name={term}>{name}</Term>
              </th>
              <td>{book.pending || book.refusal ? '…' : text(book.risk)}</td>
              <td>{after.pending || after.refusal ? '…' : text(after.risk)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
