import { formatTime, type Bar } from '@bellwether/market';
import type { Chain, ListedEvent } from '@bellwether/protocol';
import { bellwetherPath } from '../command.js';
import { Child, type Scope } from '../child.js';

/** A model that is cheap to run, for when the server and not the pricer is under test. */
export const SMALL_MODEL = ['--paths', '100', '--episodes', '1', '--workers', '1'];

export interface Answer {
  readonly status: number;
  readonly body: Record<string, unknown>;
}

export const wireBars = (bars: readonly Bar[]): object[] =>
  bars.map((bar) => ({ ...bar, time: formatTime(bar.time) }));

/** The HTTP routes of a server that this tool started. */
export class Api {
  constructor(readonly url: string) {}

  async request(path: string, init?: RequestInit): Promise<Answer> {
    const response = await fetch(this.url + path, init);
    return { status: response.status, body: (await response.json()) as Answer['body'] };
  }

  tryPost(symbol: string, bars: readonly Bar[], headers?: HeadersInit): Promise<Answer> {
    return this.send('/v1/bars', { symbol, bars: wireBars(bars) }, headers);
  }

  async post(symbol: string, bars: readonly Bar[]): Promise<void> {
    const { status, body } = await this.tryPost(symbol, bars);
    if (status !== 202) throw new Error(`a post got ${status}: ${JSON.stringify(body)}`);
  }

  /** A POST of JSON. */
  send(path: string, body: object, headers?: HeadersInit): Promise<Answer> {
    return this.request(path, { method: 'POST', headers, body: JSON.stringify(body) });
  }

  async events(): Promise<ListedEvent[]> {
    return (await this.request('/v1/events')).body.events as ListedEvent[];
  }

  /** A DELETE, with its parameters. */
  remove(path: string, query: Record<string, string>): Promise<Answer> {
    return this.request(`${path}?${String(new URLSearchParams(query))}`, { method: 'DELETE' });
  }

  async symbols(): Promise<string[]> {
    const { symbols } = (await this.request('/v1/symbols')).body as { symbols: { symbol: string }[] };
    return symbols.map(({ symbol }) => symbol);
  }

  async quotes(symbol: string, query: Record<string, string> = {}): Promise<Chain> {
    const { status, body } = await this.request(
      `/v1/quotes?${String(new URLSearchParams({ symbol, ...query }))}`,
    );
    if (status !== 200) throw new Error(`a request for quotes got ${status}: ${JSON.stringify(body)}`);
    return body as unknown as Chain;
  }

  /** Every sample of `/metrics`, by its name and labels. */
  async metrics(): Promise<Record<string, number>> {
    const lines = (await (await fetch(`${this.url}/metrics`)).text())
      .split('\n')
      .filter((line) => /^\w/.test(line));
    return Object.fromEntries(
      lines.map((line) => [line.replace(/ \S+$/, ''), Number(line.split(' ').at(-1))]),
    );
  }

  async residentMegabytes(): Promise<number> {
    return (await this.metrics()).process_resident_memory_bytes / 1e6;
  }
}

export type Server = Api & { readonly process: Child };

interface Launch {
  readonly env?: NodeJS.ProcessEnv;
  /** A command that runs the rest, such as a shell that sets a limit first. */
  readonly through?: readonly string[];
  /** Default: this checkout's build. */
  readonly program?: string;
}

/** Starts the built `bellwether serve` on a free loopback port. */
export function spawnServer(
  scope: Scope,
  args: readonly string[],
  { env, through = [], program = bellwetherPath }: Launch = {},
): Child {
  const command = [process.execPath, program, 'serve', '--host', '127.0.0.1', '--port', '0', ...args];
  return new Child(scope, [...through, ...command], env);
}

/** Starts a server, and waits until it is ready. */
export async function startServer(scope: Scope, args: readonly string[], launch?: Launch): Promise<Server> {
  const child = spawnServer(scope, args, launch);
  const [, url] = await child.prints('stdout', /^listening on (\S+)\n/);
  return Object.assign(new Api(url), { process: child });
}
