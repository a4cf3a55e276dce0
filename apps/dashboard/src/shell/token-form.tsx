import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  readonly refused: boolean;
  readonly onSubmit: (token: string) => void;
}

export function TokenForm({ refused, onSubmit }: Props): JSX.Element {
  const [token, setToken] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit(token.trim());
  };
  return (
    <main class="login">
      <form class="panel" onSubmit={submit}>
        <h1>Bellwether</h1>
        <p>
          This server asks for its <code>BELLWETHER_TOKEN</code>. It is kept until you close this tab.
        </p>
        <label>
          Token
          <input
            type="password"
            required
            autofocus
            onInput={(event) => setToken(event.currentTarget.value)}
          />
        </label>
        {refused && <p role="alert">That token was refused.</p>}
        <button>Connect</button>
      </form>
    </main>
  );
}
