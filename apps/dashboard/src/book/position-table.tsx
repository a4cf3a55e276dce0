import type { UnderlyingRisk } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Link } from '../parts/link.js';
import { Term } from '../parts/term.js';
import { infoOn, type DeskProps } from '../state/desk.js';
import { stockSymbol, without } from '../state/holdings.js';
import { toContract } from '../state/selection.js';
import { contractLabel, unitsOf } from '../text/contracts.js';
import { amount, fixed, grouped, money, priceDecimals, significant, withSign } from '../text/format.js';
import { Quantity, Remove } from './row-controls.js';
import type { Row } from './rows.js';

interface Props extends DeskProps {
  readonly underlying: UnderlyingRisk;
  readonly rows: readonly Row[];
}

/** Those that a phone has no room for. */
const DETAILS = ['Gamma', 'Theta', 'Vega', 'Entry', 'Open profit'] as const;

export function PositionTable({ desk, underlying, rows }: Props): JSX.Element {
  const { book, select } = desk;
  const info = infoOn(desk, underlying.symbol);
  const units = unitsOf(info);
  const { spot } = underlying;
  const decimals = priceDecimals(spot);
  const stock = stockSymbol(underlying);
  const listed = rows.some(({ symbol }) => symbol === stock);
  // The stock always has a row, in which to record the hedge.
  const shown = listed ? rows : [...rows, { symbol: stock, quantity: 0 }];

  const position = ({ symbol, quantity, entryPrice, priced }: Row): JSX.Element => {
    const contract = priced?.contract;
    // The stock's row counts what expired options delivered, too.
    const { price, value, delta } = contract
      ? priced
      : { price: spot, value: quantity * spot, delta: quantity };
    const name = contract ? contractLabel(contract, info, underlying.time) : units.name;
    const label = `${info.symbol} ${name}`;
    return (
      <tr key={symbol}>
        <th scope="row">
          {contract ? (
            <Link to={{ view: 'chain', ...toContract(contract, info) }} select={select}>
              {name}
            </Link>
          ) : (
            label
          )}
        </th>
        <td>
          <Quantity {...{ book, symbol, label, quantity }} whole={!!contract && units.decimals === 0} />
        </td>
        <td class="detail">{fixed(price, decimals)}</td>
        <td>{money(value)}</td>
        <td>{amount(delta, units.decimals)}</td>
        <td class="detail">{significant(priced?.gamma)}</td>
        <td class="detail">{money(priced?.theta)}</td>
        <td class="detail">{money(priced?.vega)}</td>
        <td class="detail">{fixed(entryPrice, decimals)}</td>
        <td class="detail">{withSign(money(priced?.openProfit))}</td>
        <td>
          {(contract ?? listed) && (
            <Remove book={book} label={label} change={(all) => without(all, symbol)} />
          )}
        </td>
      </tr>
    );
  };

  return (
    <div class="holdings grid">
      <table aria-label={`Positions on ${info.symbol}`}>
        <thead>
          <tr>
            <th scope="col">Contract</th>
            <th scope="col">Quantity</th>
            <th scope="col" class="detail">
              Price
            </th>
            <th scope="col">Value</th>
            <th scope="col">Delta</th>
            {DETAILS.map((name) => (
              <th key={name} scope="col" class="detail">
                <Term name={name} repeated={name !== 'Entry'} />
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>{shown.map(position)}</tbody>
      </table>
      {underlying.settled?.map(({ symbol, quantity, shares, cash }) => (
        <p key={symbol} class="settled note">
          {symbol} × {grouped(quantity, 8)} expired, and left {withSign(grouped(shares, units.decimals))}{' '}
          {units.name} and {withSign(money(cash))} in cash. The figures above count them.
        </p>
      ))}
    </div>
  );
}
