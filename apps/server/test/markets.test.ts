import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createModel, observe, quoteChain } from '@bellwether/engine';
import { demoBars } from '@bellwether/feed';
import { scratchFolder, SMALL_MODEL, spawnServer, startServer } from '@bellwether/testing';
import { createCalendar } from '@bellwether/market';
import { expect, test } from 'vitest';
import { asJson, settings, STORES } from './support.js';

const island = {
  version: 1,
  name: 'island',
  zone: 'Asia/Singapore',
  covers: { from: '2025-01-01', to: '2025-12-31' },
  hours: ['09:00-12:00', '13:00-17:00'],
};
const market = demoBars({ symbol: 'XYZ', calendar: createCalendar(island), from: Date.UTC(2025, 0, 6) });
const bars = Array.from({ length: 200 }, () => market.next().value);
const expected = (definition) =>
  asJson(
    quoteChain(
      observe(createModel({ symbol: 'XYZ', calendar: createCalendar(definition), settings }), bars),
      {},
    ),
  );

test.for(Object.entries(STORES))(
  "%s follows a user's calendar, which may gain a holiday but not move",
  async ([, storeFlags], context) => {
    const common = [...(await storeFlags(context)), '--feed', 'push', ...SMALL_MODEL];
    function on(definition) {
      const file = join(scratchFolder(context), 'calendar.json');
      writeFileSync(file, JSON.stringify(definition));
      return [...common, '--market', file];
    }

    const first = await startServer(context, on(island));
    const atLunch = { ...bars[0], time: Date.parse('2025-01-06T12:30+08:00') };
    expect((await first.tryPost('XYZ', [...bars, atLunch])).body).toEqual({ accepted: 200, ignored: 1 });
    expect((await first.request('/v1/symbols')).body.symbols).toMatchObject([
      { market: 'island', zone: island.zone },
    ]);
    expect(await first.quotes('XYZ')).toEqual(expected(island));
    await first.process.stop();

    const moved = spawnServer(context, [...on({ ...island, zone: 'Europe/Berlin' }), '--symbol', 'XYZ']);
    expect([await moved.exited, moved.stderr]).toEqual([2, expect.stringContaining('the island market')]);

    const amended = { ...island, holidays: { '2025-01-09': 'A typhoon' } };
    const again = await startServer(context, on(amended));
    expect(expected(amended)).not.toEqual(expected(island));
    expect(await again.quotes('XYZ')).toEqual(expected(amended));
  },
);
