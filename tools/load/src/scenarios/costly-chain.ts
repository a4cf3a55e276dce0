import { setTimeout } from 'node:timers/promises';
import {
  closeAfter,
  Peer,
  SESSION_BARS,
  startServer,
  strikesAround,
  syntheticBars,
  withScope,
} from '@bellwether/testing';
import { percentile, round } from '../figures.js';
import { openDesk } from './desk.js';

const BAR_GAP_MS = 250;

export interface CostlyChainFigures {
  /** From a bar to its chain, for the other symbol. */
  readonly quietMs: number;
  readonly besideMs: { readonly median: number; readonly most: number };
  /** The worst bar beside the costly chain, less the median without it. */
  readonly mostDelayMs: number;
  readonly barsBeside: number;
  /** Null if it was still being priced when the bars ran out. */
  readonly costlySeconds: number | null;
}

/**
 * Closes one symbol's bars while a client asks, of another on the same worker, for all that the limits allow: 60
 * expiries out to `sessions`, 41 strikes, both rights, American, at a rate and with dividends.
 */
export function costlyChain({
  bars = 60,
  sessions = 498,
  paths = 4000,
  historySessions = 25,
} = {}): Promise<CostlyChainFigures> {
  return withScope(async (scope) => {
    const flags = ['--feed', 'push', '--workers', '1', '--rate', '0.05', '--paths', String(paths)];
    const server = await startServer(scope, flags);
    const history = syntheticBars('BIG', historySessions * SESSION_BARS + 1);
    const newest = history[history.length - 1];
    await server.post('BIG', history);
    const dividends = [0.1, 0.35, 0.6, 0.85].map((share) =>
      closeAfter(newest, 2 + Math.floor(share * sessions)),
    );
    await server.send('/v1/events', {
      events: dividends.map((time) => ({ symbol: 'BIG', kind: 'dividend', time, value: 0.25 })),
    });
    const quietBars = Math.ceil(bars / 6);
    const desk = await openDesk(
      scope,
      { intake: server, gateway: server },
      { symbols: 1, bars: quietBars + bars, historySessions },
    );
    const quiet = percentile(await desk.closeBars(quietBars), 0.5);

    const peer = await Peer.open(scope, server.url);
    const expiries = Array.from({ length: 60 }, (_, index) =>
      closeAfter(newest, Math.ceil((sessions * (index + 1)) / 60)),
    );
    const start = performance.now();
    let end: number | undefined;
    peer.socket.once('message', () => (end = performance.now()));
    peer.send({
      type: 'subscribe',
      id: 'a',
      symbol: 'BIG',
      expiries,
      strikes: strikesAround(newest, 41),
      exercise: 'american',
    });

    const beside: number[] = [];
    do {
      beside.push(...(await desk.closeBars(1)));
      await setTimeout(BAR_GAP_MS);
    } while (end === undefined && beside.length < bars);
    if (peer.messages.at(0)?.type === 'error') throw new Error(JSON.stringify(peer.messages[0]));
    return {
      quietMs: quiet,
      besideMs: { median: percentile(beside, 0.5), most: percentile(beside, 1) },
      mostDelayMs: round(percentile(beside, 1) - quiet),
      barsBeside: beside.length,
      costlySeconds: end === undefined ? null : round((end - start) / 1000),
    };
  });
}
