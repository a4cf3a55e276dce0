import type { Chain, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { fixed, priceDecimals, signed } from '../format.js';
import { ThemeContext } from '../state/theme.js';
import { momentLabel } from '../time.js';
import { CONDITIONS, type Condition } from './condition.js';

interface Props {
  readonly symbols: readonly SymbolInfo[];
  readonly info?: SymbolInfo;
  readonly chain?: Chain;
  /** The session's first price. */
  readonly open?: number;
  readonly condition: Condition;
  readonly onSymbol: (symbol: string) => void;
  readonly onToggleTheme: () => void;
}

const KINDS = { synthetic: 'Synthetic data', replayed: 'Replayed data', live: undefined };

export function Header({
  symbols,
  info,
  chain,
  open,
  condition,
  onSymbol,
  onToggleTheme,
}: Props): JSX.Element {
  const otherTheme = useContext(ThemeContext) === 'dark' ? 'light' : 'dark';
  const { label, mark } = CONDITIONS[condition];
  const spot = chain?.spot;
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" width="22" height="22" />
        <span>Bellwether</span>
      </h1>
      <select
        aria-label="Symbol"
        value={info?.symbol ?? ''}
        onChange={(event) => onSymbol(event.currentTarget.value)}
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
          <strong
            aria-label="Spot"
            title={info && chain.spotTime ? `Seen ${momentLabel(chain.spotTime, info.zone)}` : undefined}
          >
            {fixed(spot, priceDecimals(spot))}
          </strong>
          {open && (
            <span class={spot < open ? 'down' : 'up'}>
              {signed(100 * (spot / open - 1), 2)}% <small>from open</small>
            </span>
          )}
        </p>
      )}
      <div class="state">
        {info && KINDS[info.kind] && <span class="kind">{KINDS[info.kind]}</span>}
        <span class={`condition ${condition}`} role="status" data-mark={mark}>
          {label}
        </span>
        {info && chain?.time && (
          <time dateTime={chain.time} title="When the newest bar ended">
            <small>Last bar</small> {momentLabel(chain.time, info.zone)}
          </time>
        )}
      </div>
      <button class="theme" aria-label={`Switch to the ${otherTheme} theme`} onClick={onToggleTheme}>
        ◑
      </button>
    </header>
  );
}
