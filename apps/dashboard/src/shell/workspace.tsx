import type { Chain, Client, ConnectionState, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import { tradesDue } from '../book/trades-due.js';
import { conditionOf, CONDITIONS, isOutdated } from '../state/condition.js';
import type { Desk } from '../state/desk.js';
import { useSelection } from '../state/selection.js';
import { useSettings } from '../state/settings.js';
import { useBook } from '../state/use-book.js';
import { useChain } from '../state/use-chain.js';
import { useObservable } from '../state/use-observable.js';
import { Nav, State, ThemeButton, VIEW_NAMES } from './header.js';
import { Ticker } from './ticker.js';
import { Views } from './views.js';

interface Props {
  readonly client: Client;
  readonly connection: ConnectionState;
  readonly onToggleTheme: () => void;
}

/** The server's last complaint, until the next quotes show that it has recovered. */
function useFault(client: Client, chain: Chain | undefined): string | undefined {
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    const subscription = client.faults.subscribe(({ message }) => setFault(message));
    return () => subscription.unsubscribe();
  }, [client]);
  useEffect(() => {
    if (chain?.status !== 'stale') setFault(undefined);
  }, [chain]);
  return fault;
}

function missing(symbols: readonly SymbolInfo[], wanted: string | undefined): string {
  if (symbols.length === 0)
    return 'This server has no symbols yet. They appear here as their first bars arrive.';
  return `This server has no symbol "${wanted ?? ''}". Pick another above.`;
}

export function Workspace({ client, connection, onToggleTheme }: Props): JSX.Element {
  const [selection, select] = useSelection();
  const [settings, adjust] = useSettings();
  const { view } = selection;
  const { value: symbols } = useObservable(() => client.symbols(), '');
  const info = symbols?.find(({ symbol }) => symbol === (selection.symbol ?? symbols[0].symbol));
  const symbol = info?.symbol;

  const chain = useChain(client, info, selection, select);
  const { board } = chain;
  const until = chain.quotes.length > 0 ? chain.expiry : undefined;
  const { value: model } = useObservable(
    () => (symbol ? client.model({ symbol, until }) : EMPTY),
    symbol ?? '',
    until,
  );
  const book = useBook(client, board, info?.zone, settings);

  const fault = useFault(client, board);
  const condition = conditionOf(
    connection,
    symbols && !info ? 'empty' : board?.status,
    board?.feedState,
    !!fault,
  );
  const current = !isOutdated(condition);
  const choices = { selection, select, settings, adjust };
  const desk: Desk | undefined = symbols &&
    info && { client, connection, symbols, info, chain, model, current, book, ...choices };
  const due = desk ? tradesDue(desk).length : 0;

  const { label, advice } = CONDITIONS[condition];
  const title = [due > 0 && `(${due})`, symbol, VIEW_NAMES[view], '·', label, '· Bellwether']
    .filter(Boolean)
    .join(' ');
  useEffect(() => void (document.title = title), [title]);
  useEffect(() => scrollTo(0, 0), [view]);

  const alerts = [
    advice,
    connection.status === 'closed' ? connection.error?.message : (fault ?? chain.refusal),
    symbols && !info && missing(symbols, selection.symbol),
  ].filter(Boolean);

  return (
    <div class="workspace" data-condition={condition}>
      <header>
        <div class="masthead">
          <h1 aria-label="Bellwether">
            <img src="icon.svg" alt="" width="22" height="22" />
            <span>Bellwether</span>
          </h1>
          <Nav view={view} select={select} due={due} />
          <Ticker
            symbols={symbols ?? []}
            info={info}
            spot={board?.spot}
            open={model?.bars.at(0)?.open}
            select={select}
          />
          <State info={info} time={board?.time} condition={condition} />
          <ThemeButton onToggle={onToggleTheme} />
        </div>
        {alerts.length > 0 && <p role="alert">{alerts.join(' ')}</p>}
      </header>
      {desk && <Views desk={desk} />}
    </div>
  );
}
