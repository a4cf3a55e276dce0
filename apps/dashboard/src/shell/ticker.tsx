import type { SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { toSymbol, type Select } from '../state/selection.js';
import { fixed, priceDecimals, signed } from '../text/format.js';

interface Props {
  readonly symbols: readonly SymbolInfo[];
  readonly info?: SymbolInfo;
  readonly spot?: number | null;
  /** The session's first price. */
  readonly open?: number;
  readonly select: Select;
}

/** The selected symbol and its price. */
export function Ticker({ symbols, info, spot, open, select }: Props): JSX.Element {
  return (
    <div class="ticker">
      <select
        aria-label="Symbol"
        value={info?.symbol ?? ''}
        onChange={(event) => select(toSymbol(event.currentTarget.value))}
      >
        {!info && <option value="">Symbol</option>}
        {symbols.map(({ symbol }) => (
          <option key={symbol} value={symbol}>
            {symbol}
          </option>
        ))}
      </select>
      {spot && (
        <p class="spot">
          <strong>{fixed(spot, priceDecimals(spot))}</strong>
          {open && (
            <span class={spot < open ? 'down' : 'up'}>
              {signed(100 * (spot / open - 1), 2)}% <small>from open</small>
            </span>
          )}
        </p>
      )}
    </div>
  );
}
