import { InputError } from '@bellwether/core-math';
import type { Client } from '@bellwether/protocol';
import { distinctUntilKeyChanged, lastValueFrom, tap } from 'rxjs';
import { withServer } from '../input/server.js';
import type { ContractFlags } from '../options/contracts.js';
import { liveScreen, scrollingScreen } from './screen.js';

export interface WatchFlags extends ContractFlags {
  readonly url: string;
  readonly symbol?: string;
  readonly ticks?: boolean;
  readonly json?: boolean;
}

async function follow(
  client: Client,
  { symbol, expiry, strike, right, contract, exercise, ticks, json = false }: WatchFlags,
): Promise<void> {
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => client.close());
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
    exercise,
    ticks,
  });
  await lastValueFrom(chains.pipe(tap((chain) => screen.show(chain))), { defaultValue: undefined });
}

/** Shows a chain after every bar, through reconnections, until it is interrupted. */
export async function watch(flags: WatchFlags): Promise<void> {
  if (flags.symbol === undefined && !flags.contract) throw new InputError('Give --symbol, or --contract.');
  await withServer(flags.url, (client) => follow(client, flags));
}
