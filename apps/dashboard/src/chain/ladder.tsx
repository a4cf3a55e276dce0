import type { Quote, Right } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { fixed, priceDecimals } from '../format.js';
import { hasExpired } from '../time.js';
import { COLUMNS, QuoteCells } from './quote-cells.js';

interface Props {
  /** Of one expiry, by strike. */
  readonly quotes: readonly Quote[];
  readonly time: string | null;
  readonly spot: number;
  readonly contract: Quote | undefined;
  /** The side that a narrow screen shows. */
  readonly side: Right;
  readonly added: readonly number[];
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

function headings(right: Right): JSX.Element[] {
  return COLUMNS[right].map(({ name, title }) => (
    <th key={name} scope="col" class={right} title={title}>
      {name}
    </th>
  ));
}

export function Ladder({
  quotes,
  time,
  spot,
  contract,
  side,
  added,
  onSelect,
  onRemove,
}: Props): JSX.Element {
  const decimals = priceDecimals(spot);
  const strikes = [...new Set(quotes.map(({ strike }) => strike))];
  const tabStop = contract ?? quotes.find(({ right }) => right === side);

  const frame = useRef<HTMLDivElement>(null);
  const money = useRef<HTMLTableRowElement>(null);
  useEffect(() => {
    if (frame.current && money.current)
      frame.current.scrollTop = money.current.offsetTop - frame.current.clientHeight / 2;
  }, []);

  const cells = (strike: number, right: Right): JSX.Element | undefined => {
    const quote = quotes.find((each) => each.strike === strike && each.right === right);
    const shared = { time, spot, decimals, selected: quote === contract, tabStop: quote === tabStop };
    return quote && <QuoteCells quote={quote} onSelect={() => onSelect(quote)} {...shared} />;
  };

  const row = (strike: number): JSX.Element => (
    <tr key={strike}>
      {cells(strike, 'call')}
      <th scope="row">
        {strike}
        {added.includes(strike) && (
          <button class="remove" aria-label={`Remove strike ${strike}`} onClick={() => onRemove(strike)} />
        )}
      </th>
      {cells(strike, 'put')}
    </tr>
  );

  const moneyRow = (
    <tr key="money" class="money" ref={money}>
      <td class="call" colSpan={COLUMNS.call.length}>
        ↑ in the money
      </td>
      <th>
        <span title="Spot">{fixed(spot, decimals)}</span>
      </th>
      <td class="put" colSpan={COLUMNS.put.length}>
        ↓ in the money
      </td>
    </tr>
  );

  return (
    <div id="ladder" role="tabpanel" aria-label="Quotes" class="ladder" data-side={side} ref={frame}>
      <table onKeyDown={moveFocus}>
        <thead>
          <tr class="sides">
            <th scope="colgroup" class="call" colSpan={COLUMNS.call.length}>
              Calls
            </th>
            <td />
            <th scope="colgroup" class="put" colSpan={COLUMNS.put.length}>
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
            !hasExpired(quotes[0].expiry, time) && moneyRow,
            ...strikes.filter((strike) => strike >= spot).map(row),
          ]}
        </tbody>
      </table>
    </div>
  );
}
