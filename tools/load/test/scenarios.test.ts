import { expect, test } from 'vitest';
import { fanOut } from '../src/scenarios/fan-out.js';
import { fuzz } from '../src/scenarios/fuzz.js';
import { kills } from '../src/scenarios/kills.js';
import { longReplay } from '../src/scenarios/long-replay.js';
import { recordCost } from '../src/scenarios/record-cost.js';
import { recordKills } from '../src/scenarios/record-kills.js';
import { timeBars } from '../src/scenarios/speed.js';
import { timeTicks } from '../src/scenarios/tick-speed.js';

// Small versions of `npm run load`. Its times and memory are not asserted here.
test.concurrent('no acknowledged bar or event is lost to SIGKILL', async () => {
  expect(await kills({ count: 2 })).toMatchObject({ lost: 0, eventPostsBroken: 0, quotesEqual: true });
});

test.concurrent('no recorded chain is torn, changed or doubled by SIGKILL, and gaps are marked', async () => {
  expect(await recordKills({ count: 3 })).toMatchObject({ changed: 0, doubled: 0, mismarked: 0 });
});

test.concurrent(
  'a session of 300 contracts takes under 5 MB, and a long record pages out whole',
  async () => {
    const figures = await recordCost({ bars: 13, sessions: 6, paths: 100, episodes: 1 });
    expect(figures.contracts).toBeGreaterThan(290);
    expect(figures.megabytesASession).toBeLessThan(5);
    expect(figures.pagedChains).toBe(1 + 6 * 13);
  },
);

test.concurrent('every client gets every chain, beside clients that never read', async () => {
  expect(await fanOut({ clients: 50, deafClients: 2, bars: 8 })).toMatchObject({ missed: 0 });
});

test.concurrent('a replay at full speed skips no bar', async () => {
  expect(await longReplay({ sessions: 1, paths: 100, episodes: 1 })).toMatchObject({ missed: 0 });
});

test.concurrent('malformed frames and bodies each get a code, and a bystander misses nothing', async () => {
  expect(await fuzz({ inputs: 300 })).toMatchObject({ unexpected: [], missed: 0 });
});

test.concurrent("the benchmark's scenarios run", async () => {
  const size = { symbols: 1, workers: 1, paths: 100, bars: 2, historySessions: 2 };
  const [bar] = await timeBars({ ...size, american: true, marketQuotes: true, record: true });
  const [tick] = await timeTicks(2, { ...size, topic: 'risk' });
  expect(Math.min(bar.medianMs, tick.medianMs)).toBeGreaterThan(0);
});
