import { InputError } from '@bellwether/core-math';
import { connect, ERRORS, ProtocolError, type Client } from '@bellwether/protocol';
import { distinctUntilKeyChanged, firstValueFrom, first, lastValueFrom, tap } from 'rxjs';
import { WebSocket } from 'ws';
import type { ContractFlags } from '../options/contracts.js';
import { liveScreen, printable, scrollingScreen } from './screen.js';

export interface WatchFlags extends ContractFlags {
  readonly url: string;
  readonly symbol?: string;
  readonly json?: boolean;
}

function explain(error: unknown): unknown {
  if (!(error instanceof ProtocolError)) return error;
  const message = printable(error.message);
  if (error.code === 'unauthorized')
    return new InputError('The server wants another token. Set BELLWETHER_TOKEN.');
  return ERRORS[error.code].transient
    ? new Error(`${message} Start a server with "bellwether serve", or give its --url.`)
    : new InputError(message);
}

async function follow(
  client: Client,
  { symbol, expiry, strike, right, contract, json = false }: WatchFlags,
): Promise<void> {
  // A server that was never there is more likely a wrong address than an outage.
  const { error } = await firstValueFrom(client.state.pipe(first(({ status }) => status !== 'connecting')));
  if (error) throw error;

  const screen = process.stdout.isTTY && !json ? liveScreen() : scrollingScreen(json);
  client.faults.subscribe(({ message }) => screen.notice(message));
  client.state.pipe(distinctUntilKeyChanged('status')).subscribe((state) => {
    if (state.status === 'disconnected') screen.notice(`${state.error?.message ?? ''} Reconnecting.`);
  });
  const chains = client.quotes({
    symbol,
    expiries: expiry,
    strikes: strike,
    rights: right,
    contracts: contract,
  });
  await lastValueFrom(chains.pipe(tap((chain) => screen.show(chain))), { defaultValue: undefined });
}

/** Shows a chain after every bar, through reconnections, until it is interrupted. */
export async function watch(flags: WatchFlags): Promise<void> {
  if (flags.symbol === undefined && !flags.contract) throw new InputError('Give --symbol, or --contract.');
  let client: Client | undefined;
  try {
    client = connect({ url: flags.url, token: process.env.BELLWETHER_TOKEN?.trim(), WebSocket });
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => client?.close());
    await follow(client, flags);
  } catch (error) {
    throw explain(error);
  } finally {
    client?.close();
  }
}
