import { isDeepStrictEqual } from 'node:util';
import { formatOptionSymbol } from '@bellwether/market';
import {
  closeAfter,
  endOf,
  LocalBroker,
  Peer,
  quotesAfter,
  type Server,
  SESSION_BARS,
  startServer,
  syntheticBars,
  tickAfter,
  until,
  withScope,
} from '@bellwether/testing';
import { millisecondsOf, round } from '../figures.js';

/** Each would change the meaning of a subject if it were put into one as it is. */
const SYMBOLS = ['BRK.B', 'BTC/USD', '*', 'BRK.>'];
const LIVE_BARS = 10;

export interface ClusterFaultFigures {
  /** The symbols of each pricer, once a second has joined the first. */
  readonly shares: readonly number[];
  /** From each fault until both gateways' clients have a later bar's chain for every symbol. */
  readonly secondsToQuote: Readonly<Record<'pause' | 'kill' | 'brokerRestart', number>>;
  /** Whether every subscription was told that it was stale while the broker was away, and posts were refused. */
  readonly toldOfOutage: boolean;
  readonly chains: number;
  readonly chainsBackInTime: number;
  /** Chains that are not those of a single process on the same inputs. A lost one would show here. */
  readonly chainsThatDiffer: number;
  /** Whether a book on every symbol, subscribed to throughout, ends at the single process's risk after a tick. */
  readonly riskEqual: boolean;
}

/** One feed, two pricers and two gateways, beside a single process, through a pause, a kill and a broker's restart. */
export function clusterFaults({
  paths = 4000,
  episodes = 20,
  natsServer = 'nats-server',
} = {}): Promise<ClusterFaultFigures> {
  return withScope(async (scope) => {
    const broker = await new LocalBroker(scope, natsServer).start();
    const model = ['--paths', String(paths), '--episodes', String(episodes), '--workers', '1'];
    const start = (role: string, ...args: string[]): Promise<Server> =>
      startServer(scope, ['--nats', broker.url, '--role', role, ...args]);
    const [single, feed, first, ...gateways] = await Promise.all([
      startServer(scope, ['--feed', 'push', ...model]),
      start('feed', '--feed', 'push', '--symbol', SYMBOLS.join()),
      start('pricer', ...model),
      start('gateway'),
      start('gateway'),
    ]);

    let next = (episodes + 1) * SESSION_BARS;
    const markets = SYMBOLS.map((symbol) => ({ symbol, bars: syntheticBars(symbol, next + LIVE_BARS) }));
    const [reference, ...peers] = await Promise.all(
      [single, ...gateways].map(({ url }) => Peer.open(scope, url)),
    );
    for (const { symbol, bars } of markets) {
      await Promise.all([single, feed].map((server) => server.post(symbol, bars.slice(0, next))));
      // Every chain depends on this dividend, so a pricer that took a symbol over without it would show.
      const dividend = {
        symbol: symbol === '*' ? null : symbol,
        kind: 'dividend',
        time: closeAfter(bars[next], 2),
        value: 0.25,
      };
      await Promise.all(
        [single, gateways[0]].map((server) => server.send('/v1/events', { events: [dividend] })),
      );
    }
    // Each waits for its bar, through every change of owner.
    for (const { symbol, bars } of markets) {
      for (const bar of bars.slice(next - 1)) {
        const quotes = quotesAfter(symbol, bar, closeAfter(bar, 3));
        await Promise.all([single, feed].map((server) => server.send('/v1/market-quotes', quotes)));
      }
    }
    for (const symbol of SYMBOLS) {
      await Promise.all(gateways.map((gateway) => gateway.quotes(symbol)));
      await Promise.all([reference, ...peers].map((peer) => peer.subscribe(symbol, { symbol })));
    }

    const newest = markets[0].bars[next];
    const put = formatOptionSymbol({
      root: 'BRKB',
      expiry: closeAfter(newest, 3),
      strike: Math.round(newest.close),
      right: 'put',
    });
    const positions = [put, ...SYMBOLS].map((symbol) => ({ symbol, quantity: -10 }));
    await Promise.all(
      [reference, ...peers].map((peer) => peer.subscribe('risk', { topic: 'risk', positions, ticks: true })),
    );

    async function closeBar(): Promise<void> {
      const index = next++;
      for (const { symbol, bars } of markets) {
        await until(
          'the feed to take a bar',
          async () => (await feed.tryPost(symbol, [bars[index]])).status === 202,
        );
        await single.post(symbol, [bars[index]]);
      }
      for (const { symbol, bars } of markets) {
        await Promise.all([reference, ...peers].map((peer) => peer.chainAfter(symbol, bars[index])));
      }
    }
    const evenShares = (pricers: Server[]): Promise<number[]> =>
      until('the pricers to share the symbols', async () => {
        const shares = await Promise.all(
          pricers.map(async (each) => (await each.metrics()).bellwether_priced_symbols),
        );
        return shares.every((share) => share === SYMBOLS.length / pricers.length) ? shares : undefined;
      });
    const secondsToQuote = async (): Promise<number> => round((await millisecondsOf(closeBar)) / 1000);

    await closeBar();
    const second = await start('pricer', ...model);
    const shares = await evenShares([first, second]);
    await closeBar();

    first.process.signal('SIGSTOP');
    const pause = await secondsToQuote();
    await closeBar();
    first.process.signal('SIGCONT');
    await closeBar();
    await evenShares([first, second]);
    await closeBar();

    await second.process.stop('SIGKILL');
    const kill = await secondsToQuote();

    await broker.kill();
    const isStale = (peer: Peer): boolean =>
      SYMBOLS.every((symbol) => peer.chains(symbol).at(-1)?.status === 'stale');
    await until('stale chains', () => peers.every(isStale));
    const refusal = await feed.tryPost(SYMBOLS[0], [markets[0].bars[next]]);
    await broker.start();
    const brokerRestart = await secondsToQuote();

    // A pricer that has only the restarted broker's stream to go by proves that no bar was lost from it.
    await Promise.all([start('pricer', ...model), first.process.stop()]);
    await closeBar();

    const last = markets[0].bars[next - 1];
    const tick = tickAfter(SYMBOLS[0], last, 1000, last.close * 1.001);
    await Promise.all([single, gateways[1]].map((server) => server.send('/v1/ticks', tick)));
    const [expectedRisk, ...risks] = await Promise.all(
      [reference, ...peers].map((peer) =>
        peer.find(
          (sent) =>
            sent.type === 'risk' &&
            sent.underlyings[0].spot === tick.ticks[0].price &&
            sent.underlyings.every(({ time, status }) => time === endOf(last) && status === 'live'),
        ),
      ),
    );

    const heard = peers.flatMap((peer) => SYMBOLS.map((symbol) => peer.chains(symbol)));
    const backInTime = heard.flatMap((chains) =>
      chains.filter(({ time }, at) => at > 0 && String(time) < String(chains[at - 1].time)),
    );
    const differing = heard.flat().filter((chain) => {
      const expected = reference.chains(chain.symbol).find(({ time }) => time === chain.time);
      return (
        !chain.quotes.some(({ market }) => market) ||
        !isDeepStrictEqual({ ...chain, status: expected?.status }, expected)
      );
    });
    return {
      shares,
      secondsToQuote: { pause, kill, brokerRestart },
      toldOfOutage: refusal.body.code === 'unavailable',
      chains: heard.flat().length,
      chainsBackInTime: backInTime.length,
      chainsThatDiffer: differing.length,
      riskEqual: risks.every((risk) => isDeepStrictEqual(risk, expectedRisk)),
    };
  });
}
