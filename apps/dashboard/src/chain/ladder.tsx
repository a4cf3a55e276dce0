import type { Quote, Right } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Term } from '../parts/term.js';
import type { PricedBoard } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { addToBook, spellingIn } from '../state/trades.js';
import { classes, fixed, premiumDecimals } from '../text/format.js';
import type { Column } from './columns.js';
import { QuoteCells } from './quote-cells.js';

interface Props extends DeskProps {
  readonly board: PricedBoard;
  readonly columns: readonly Column[];
}

/** Price buttons come in document order, a call and then a put for each strike. */
const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowUp: -2,
  ArrowDown: 2,
  ArrowLeft: -1,
  ArrowRight: 1,
};

function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const prices = [...event.currentTarget.querySelectorAll<HTMLElement>('[aria-pressed]')];
  const index = prices.indexOf(event.target as HTMLElement);
  const step = KEY_STEPS[event.key];
  if (index < 0 || step === undefined) return;
  event.preventDefault();
  if (index + step >= 0) prices.at(index + step)?.focus();
}

/** Brings the selected strike to the middle of its frame, unless it is in sight. The page itself stays still. */
function reveal(frame: HTMLElement | null, always: boolean): void {
  const row = frame?.querySelector<HTMLElement>('tr:has(.selected)') ?? frame?.querySelector('.money');
  if (!frame || !row) return;
  const top = row.offsetTop - frame.scrollTop;
  const headings = frame.querySelector('thead')?.offsetHeight ?? 0;
  if (always || top < headings || top + row.offsetHeight > frame.clientHeight) {
    frame.scrollTop = row.offsetTop - (frame.clientHeight + headings) / 2;
  }
}

export function Ladder({ desk, board, columns }: Props): JSX.Element {
  const { info, chain, book, selection, select, current } = desk;
  const { quotes, contract, expiry } = chain;
  const { spot } = board;
  const strikes = [...new Set(quotes.map(({ strike }) => strike))];
  const tabStop = contract ?? quotes.find(({ right }) => right === selection.right);
  const spelling = spellingIn(book, info);
  const quantities = new Map(book.holdings.positions.map(({ symbol, quantity }) => [symbol, quantity]));
  const held = (quote: Quote | undefined): number =>
    (quote && quantities.size > 0 && quantities.get(spelling(quote))) || 0;

  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => reveal(frame.current, true), [board.comparisons?.length]);
  useLayoutEffect(() => reveal(frame.current, false), [contract?.strike]);

  const headings = (right: Right): JSX.Element[] =>
    columns.map(({ kind, term }) => (
      <th key={kind} scope="col" class={classes(right, kind)}>
        <Term name={term} repeated={right !== selection.right} />
      </th>
    ));

  const cells = (quote: Quote | undefined, right: Right): JSX.Element =>
    quote ? (
      <QuoteCells
        key={right + columns[0].term}
        {...{ board, quote, columns, current }}
        held={held(quote)}
        selected={quote === contract}
        tabStop={quote === tabStop}
        onSelect={() => select({ symbol: info.symbol, expiry, strike: quote.strike, right })}
        onTrade={(contracts) => addToBook(book, info, quote, contracts)}
      />
    ) : (
      <td class={right} colSpan={columns.length} />
    );
  const sign = (quote: Quote | undefined): string | undefined =>
    ['−', undefined, '+'][Math.sign(held(quote)) + 1];
  const removeStrike = (strike: number): void =>
    select({
      strikes: selection.strikes.filter((each) => each !== strike),
      strike: selection.strike === strike ? undefined : selection.strike,
    });

  const row = (strike: number): JSX.Element => {
    const [call, put] = ['call', 'put'].map((right) =>
      quotes.find((quote) => quote.strike === strike && quote.right === right),
    );
    return (
      <tr key={strike}>
        {cells(call, 'call')}
        <th scope="row" data-calls={sign(call)} data-puts={sign(put)}>
          {strike}
          {selection.strikes.includes(strike) && (
            <button
              class="remove"
              aria-label={`Remove strike ${strike}`}
              onClick={() => removeStrike(strike)}
            />
          )}
        </th>
        {cells(put, 'put')}
      </tr>
    );
  };

  const moneyRow = (
    <tr key="money" class="money">
      <td class="call" colSpan={columns.length} />
      <th scope="row" aria-label={`Spot ${spot}`}>
        <span>{fixed(spot, premiumDecimals(spot))}</span>
      </th>
      <td class="put" colSpan={columns.length} />
    </tr>
  );

  return (
    <div
      id="ladder"
      role="tabpanel"
      aria-label="Quotes"
      class="ladder"
      data-side={selection.right}
      ref={frame}
    >
      <table onKeyDown={moveFocus}>
        <thead>
          <tr class="sides">
            <th scope="colgroup" colSpan={columns.length}>
              Calls
            </th>
            <td />
            <th scope="colgroup" colSpan={columns.length}>
              Puts
            </th>
          </tr>
          <tr>
            {headings('call')}
            <th scope="col" class="strike">
              Strike
            </th>
            {headings('put')}
          </tr>
        </thead>
        <tbody>
          {[
            ...strikes.filter((strike) => strike < spot).map(row),
            moneyRow,
            ...strikes.filter((strike) => strike >= spot).map(row),
          ]}
        </tbody>
      </table>
    </div>
  );
}
