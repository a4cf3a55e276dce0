import type { SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Link } from '../parts/link.js';
import { CONDITIONS, type Condition } from '../state/condition.js';
import { VIEWS, type Select, type View } from '../state/selection.js';
import { ThemeContext } from '../state/theme.js';
import { counted } from '../text/format.js';
import { momentLabel } from '../text/time.js';

export const VIEW_NAMES: Record<View, string> = {
  chain: 'Chain',
  ideas: 'Ideas',
  book: 'Book',
  record: 'Record',
  model: 'Model',
};

const KINDS = { synthetic: 'Synthetic data', replayed: 'Replayed data', live: undefined };

interface NavProps {
  readonly view: View;
  readonly select: Select;
  /** Trades that the book needs. */
  readonly due: number;
}

export function Nav({ view, select, due }: NavProps): JSX.Element {
  return (
    <nav aria-label="Views">
      {VIEWS.map((each) => (
        <Link key={each} to={{ view: each }} select={select} current={each === view && 'page'}>
          {VIEW_NAMES[each]}
          {each === 'book' && due > 0 && (
            <span class="badge" role="img" aria-label={`${counted(due, 'trade')} due`}>
              {due}
            </span>
          )}
        </Link>
      ))}
    </nav>
  );
}

interface StateProps {
  readonly info?: SymbolInfo;
  /** The end of the newest bar. */
  readonly time?: string | null;
  readonly condition: Condition;
}

export function State({ info, time, condition }: StateProps): JSX.Element {
  const { label, mark } = CONDITIONS[condition];
  return (
    <div class="state">
      {info && KINDS[info.kind] && <span class="kind">{KINDS[info.kind]}</span>}
      <span class={`condition ${condition}`} role="status" data-mark={mark}>
        {label}
      </span>
      {info && time && (
        <time dateTime={time}>
          <small>Last bar</small> {momentLabel(time, info.zone)}
        </time>
      )}
    </div>
  );
}

export function ThemeButton({ onToggle }: { readonly onToggle: () => void }): JSX.Element {
  const other = useContext(ThemeContext) === 'dark' ? 'light' : 'dark';
  return (
    <button class="theme" aria-label={`Switch to the ${other} theme`} onClick={onToggle}>
      ◑
    </button>
  );
}
