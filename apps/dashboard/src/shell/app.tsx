import { connect } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { recall, remember } from '../state/storage.js';
import { ThemeContext, useTheme } from '../state/theme.js';
import { useObservable } from '../state/use-observable.js';
import { TokenForm } from './token-form.js';
import { Workspace } from './workspace.js';

export function App(): JSX.Element {
  const [theme, toggleTheme] = useTheme();
  // Each login is a new attempt, even with the same token.
  const [login, setLogin] = useState(() => ({ attempt: 0, token: recall('sessionStorage', 'v1.token') }));
  const client = useMemo(() => connect({ url: location.href, token: login.token }), [login]);
  useEffect(() => () => client.close(), [client]);
  const { value: connection = { status: 'connecting' } } = useObservable(
    () => client.state,
    String(login.attempt),
  );

  const logIn = (token: string): void => {
    remember('sessionStorage', 'v1.token', token);
    setLogin({ attempt: login.attempt + 1, token });
  };

  return (
    <ThemeContext.Provider value={theme}>
      {connection.error?.code === 'unauthorized' ? (
        <TokenForm refused={login.token !== undefined} onSubmit={logIn} />
      ) : (
        <Workspace key={login.attempt} client={client} connection={connection} onToggleTheme={toggleTheme} />
      )}
      <footer>
        <span>
          Our prices are estimates, not quotes to deal at. They are per share, and a book's sums are in money.
        </span>
        <span>
          TradingView Lightweight Charts™ Copyright (c) 2026{' '}
          <a href="https://www.tradingview.com/" rel="noreferrer">
            TradingView, Inc.
          </a>{' '}
          · <a href="licences.txt">Licences</a>
        </span>
      </footer>
    </ThemeContext.Provider>
  );
}
