import { formatTime } from '@bellwether/market';
import {
  endOf,
  openSocket,
  SESSION_BARS,
  startServer,
  syntheticBars,
  until,
  withScope,
  writeBarFile,
} from '@bellwether/testing';
import { quarters } from '../figures.js';

export interface ReplayFigures {
  readonly sessions: number;
  readonly chains: number;
  /** Bars after the client's first chain that got no chain of their own. */
  readonly missed: number;
  readonly residentMegabytesByQuarter: readonly number[];
}

/** Replays a synthetic year as fast as it can be priced, to one client, and samples the server's memory. */
export function longReplay({ sessions = 252, paths = 200, episodes = 20 } = {}): Promise<ReplayFigures> {
  return withScope(async (scope) => {
    // The model's window is full from the start, so that its filling does not pass for a leak.
    const history = (2 * episodes + 2) * SESSION_BARS;
    const bars = syntheticBars('XYZ', history + sessions * SESSION_BARS);
    const server = await startServer(scope, [
      ...['--feed', 'replay', '--symbol', 'XYZ', '--bars', writeBarFile(scope, bars), '--speed', 'max'],
      ...['--from', formatTime(bars[history].time), '--paths', String(paths), '--episodes', String(episodes)],
    ]);

    const times: string[] = [];
    const socket = await openSocket(scope, server.url);
    socket.on('message', (data: Buffer) => {
      const { time } = JSON.parse(data.toString()) as { time?: string };
      if (time) times.push(time);
    });
    socket.send(JSON.stringify({ type: 'subscribe', id: 'a', symbol: 'XYZ' }));

    const resident: number[] = [];
    const samples = Math.max(4, sessions);
    for (let sample = 1; sample <= samples; sample++) {
      const time = endOf(bars[history + Math.floor((sessions * SESSION_BARS * sample) / samples) - 1]);
      await until(`the chain at ${time}`, () => (times.at(-1) ?? '') >= time);
      resident.push(await server.residentMegabytes());
    }
    const missed = bars.filter((bar) => endOf(bar) >= times[0]).length - new Set(times).size;
    return { sessions, chains: times.length, missed, residentMegabytesByQuarter: quarters(resident) };
  });
}
