import type { Chain, Client, ConnectionState, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EMPTY } from 'rxjs';
import { useSelection } from '../state/selection.js';
import { useDesk } from '../state/use-desk.js';
import { useObservable } from '../state/use-observable.js';
import { hasExpired } from '../time.js';
import { conditionOf, CONDITIONS } from './condition.js';
import { Header } from './header.js';
import { Panels } from './panels.js';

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
  const { value: symbols } = useObservable(() => client.symbols(), '');
  const info = symbols?.find(({ symbol }) => symbol === (selection.symbol ?? symbols[0].symbol));
  const symbol = info?.symbol;

  const desk = useDesk(client, info, selection);
  const { board, expiry } = desk;
  const until = desk.quotes.some((quote) => !hasExpired(quote.expiry, board?.time)) ? expiry : undefined;
  const { value: model } = useObservable(
    () => (symbol ? client.model({ symbol, until }) : EMPTY),
    symbol ?? '',
    until,
  );

  const fault = useFault(client, board);
  const condition = conditionOf(connection, symbols && !info ? 'empty' : board?.status, fault !== undefined);
  const { label, advice } = CONDITIONS[condition];
  useEffect(
    () => void (document.title = [symbol, label, 'Bellwether'].filter(Boolean).join(' · ')),
    [symbol, label],
  );

  const onSymbol = (next: string): void =>
    select({ symbol: next || undefined, strike: undefined, strikes: [], exercise: undefined });
  const alerts = [
    advice,
    connection.status === 'closed' ? connection.error?.message : (fault ?? desk.refusal),
    symbols && !info && missing(symbols, selection.symbol),
  ].filter(Boolean);

  return (
    <div class="workspace" data-condition={condition}>
      <div class="masthead">
        <Header
          symbols={symbols ?? []}
          info={info}
          chain={board}
          open={model?.bars.at(0)?.open}
          condition={condition}
          onSymbol={onSymbol}
          onToggleTheme={onToggleTheme}
        />
        {alerts.length > 0 && <p role="alert">{alerts.join(' ')}</p>}
      </div>
      {symbols && info && <Panels {...{ client, info, symbols, desk, model, selection, select, onSymbol }} />}
    </div>
  );
}
