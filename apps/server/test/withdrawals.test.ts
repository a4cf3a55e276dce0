import { Peer, SMALL_MODEL, startServer, syntheticBars, writeBarFile } from '@bellwether/testing';
import { formatTime } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import { expectedChain, STORES } from './support.js';

const bars = syntheticBars('XYZ', 330);

describe.for(Object.entries(STORES))('in %s', ([, storeFlags]) => {
  test("a file's bars stay withdrawn at a restart, until they are posted", async (context) => {
    const args = [...(await storeFlags(context)), '--feed', 'push', '--symbol', 'XYZ', ...SMALL_MODEL];
    const start = (history) => startServer(context, [...args, '--bars', writeBarFile(context, history)]);

    const first = await start(bars.slice(0, 300));
    const withdraw = (from, to) => first.remove('/v1/bars', { symbol: 'XYZ', from, to });
    expect(await withdraw('2025-01-07', '2025-01-07')).toEqual({ status: 202, body: { withdrawn: 78 } });
    expect((await withdraw('2025-01-07', '2025-01-07')).body).toEqual({ withdrawn: 0 });
    expect((await withdraw(formatTime(bars[298].time), '2030-01-01')).body).toEqual({ withdrawn: 2 });
    await first.process.stop();

    // The file has grown since, and a span that reached into the future does not keep its later bars out.
    const again = await start(bars);
    const left = bars.toSpliced(298, 2).toSpliced(78, 78);
    expect(await again.quotes('XYZ')).toEqual(expectedChain('XYZ', left));
    expect(again.process.stderr).toMatch(/"count":80,.*stay withdrawn/);

    await again.post('XYZ', bars);
    await again.process.stop();
    expect(await (await start(bars)).quotes('XYZ')).toEqual(expectedChain('XYZ', bars));
  });

  test('a mistyped symbol can be removed, for good, once it has no bars', async (context) => {
    const args = [...(await storeFlags(context)), '--feed', 'push', '--max-symbols', '2', ...SMALL_MODEL];
    const first = await startServer(context, args);
    await first.post('XYZ', bars);
    await first.post('XZY', bars.slice(0, 1));
    const peer = await Peer.open(context, first.url);
    await peer.subscribe('a', { symbol: 'XZY' });
    const remove = () => first.remove('/v1/symbols', { symbol: 'XZY' });

    expect((await remove()).body.message).toContain('Withdraw them first');
    await first.remove('/v1/bars', { symbol: 'XZY', from: '2025-01-06', to: '2025-01-06' });
    expect((await remove()).status).toBe(202);
    expect(await peer.find(({ type }) => type === 'error')).toMatchObject({
      id: 'a',
      code: 'unknown_symbol',
    });
    expect((await remove()).body.code).toBe('unknown_symbol');
    expect((await first.metrics()).bellwether_priced_symbols).toBe(1);
    await first.process.stop();

    const again = await startServer(context, args);
    expect(await again.symbols()).toEqual(['XYZ']);
    await again.post('XZY', bars);
    expect(await again.quotes('XZY')).toEqual(expectedChain('XZY', bars));
  });
});
