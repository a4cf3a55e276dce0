import type { Quote, Right } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { classes, fixed, premiumDecimals } from '../format.js';
import type { Book } from '../positions/use-book.js';
import type { PricedBoard } from '../state/board.js';
import { age, hasExpired } from '../time.js';
import { groupsOf, isMarked, type Column, type Group } from './columns.js';
import { QuoteCells } from './quote-cells.js';

interface Props {
  readonly board: PricedBoard;
  readonly zone: string;
  /** Of one expiry, by strike. */
  readonly quotes: readonly Quote[];
  readonly contract: Quote | undefined;
  /** The side that a narrow screen shows. */
  readonly side: Right;
  readonly added: readonly number[];
  readonly book: Book;
  readonly onSelect: (quote: Quote) => void;
  readonly onRemove: (strike: number) => void;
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

export function Ladder(props: Props): JSX.Element {
  const { board, zone, quotes, contract, side, added, book, onSelect, onRemove } = props;
  const { spot, spotTime } = board;
  const strikes = [...new Set(quotes.map(({ strike }) => strike))];
  const tabStop = contract ?? quotes.find(({ right }) => right === side);
  const quotedAt = quotes
    .flatMap(({ market }) => market?.time ?? [])
    .sort()
    .at(-1);
  const withMarket = quotes.some(isMarked);
  const groups = { call: groupsOf('call', withMarket), put: groupsOf('put', withMarket) };
  const columns = (right: Right): Column[] => groups[right].flatMap((group) => group.columns);

  const frame = useRef<HTMLDivElement>(null);
  const money = useRef<HTMLTableRowElement>(null);
  useEffect(() => {
    if (frame.current && money.current)
      frame.current.scrollTop = money.current.offsetTop - frame.current.clientHeight / 2;
  }, [withMarket]);

  const groupHeading = (right: Right, { name, columns }: Group): JSX.Element => (
    <th key={name} scope="colgroup" class={right} colSpan={columns.length}>
      {name === 'ours' && (withMarket ? `Our ${right}s` : right === 'call' ? 'Calls' : 'Puts')}
      {name === 'market' && (
        <>
          Market <small>{quotedAt && age(quotedAt, spotTime, zone)}</small>
        </>
      )}
    </th>
  );
  const headings = (right: Right): JSX.Element[] =>
    columns(right).map(({ kind, name, title }) => (
      <th key={kind} scope="col" class={classes(right, kind)} title={title}>
        {name}
      </th>
    ));

  const cells = (quote: Quote | undefined): JSX.Element | undefined =>
    quote && (
      <QuoteCells
        {...{ board, zone, quote, quotedAt }}
        columns={columns(quote.right)}
        held={book.held(quote)}
        selected={quote === contract}
        tabStop={quote === tabStop}
        onSelect={() => onSelect(quote)}
        onTrade={(contracts) => book.trade(quote, contracts)}
      />
    );
  const held = (quote: Quote | undefined): string | undefined =>
    quote && ['−', undefined, '+'][Math.sign(book.held(quote)) + 1];

  const row = (strike: number): JSX.Element => {
    const [call, put] = ['call', 'put'].map((right) =>
      quotes.find((quote) => quote.strike === strike && quote.right === right),
    );
    return (
      <tr key={strike}>
        {cells(call)}
        <th scope="row" data-calls={held(call)} data-puts={held(put)}>
          {strike}
          {added.includes(strike) && (
            <button class="remove" aria-label={`Remove strike ${strike}`} onClick={() => onRemove(strike)} />
          )}
        </th>
        {cells(put)}
      </tr>
    );
  };

  const moneyRow = (
    <tr key="money" class="money" ref={money}>
      <td class="call" colSpan={columns('call').length}>
        ↑ in the money
      </td>
      <th>
        <span title="Spot">{fixed(spot, premiumDecimals(spot))}</span>
      </th>
      <td class="put" colSpan={columns('put').length}>
        ↓ in the money
      </td>
    </tr>
  );

  return (
    <div id="ladder" role="tabpanel" aria-label="Quotes" class="ladder" data-side={side} ref={frame}>
      <table class={classes({ 'with-market': withMarket })} onKeyDown={moveFocus}>
        <thead>
          <tr class="sides">
            {groups.call.map((group) => groupHeading('call', group))}
            <td />
            {groups.put.map((group) => groupHeading('put', group))}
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
            !hasExpired(quotes[0].expiry, board.time) && moneyRow,
            ...strikes.filter((strike) => strike >= spot).map(row),
          ]}
        </tbody>
      </table>
    </div>
  );
}
