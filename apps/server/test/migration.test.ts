import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  needProgram,
  scratchFolder,
  SMALL_MODEL,
  startServer,
  until,
  writeBarFile,
} from '@bellwether/testing';
import { toQuotes } from '@bellwether/engine';
import { formatTime } from '@bellwether/market';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { expectedChain, expectedOf, STORES } from './support.js';

/** What commit 3c435ba stored in format 1, or 629715e in format 2. fixtures/write-format-N.js says how. */
function unpack(context, format = 1) {
  const folder = scratchFolder(context);
  const archive = join(import.meta.dirname, `fixtures/format-${format}.tar.gz`);
  execFileSync(needProgram(context, 'tar'), ['-xzf', archive, '-C', folder]);
  const listing = join(folder, format === 1 ? 'bars.json' : 'inputs.json');
  return { folder, expected: JSON.parse(readFileSync(listing, 'utf8')) };
}

test.for([
  ['one process', 'sqlite'],
  ['a cluster', '.'],
])('what %s stored in format 1 opens whole, and goes on', async ([form, place], context) => {
  const { folder, expected } = unpack(context);
  const args = [...(await STORES[form](context, join(folder, place))), '--feed', 'push', ...SMALL_MODEL];
  async function expectAll(server) {
    expect((await server.symbols()).sort()).toEqual(Object.keys(expected));
    for (const [symbol, bars] of Object.entries(expected)) {
      expect(await server.quotes(symbol)).toEqual(expectedChain(symbol, bars));
      expect(await server.quotes(symbol.normalize('NFD'))).toEqual(expectedChain(symbol, bars));
    }
  }

  const first = await startServer(context, args);
  await expectAll(first);
  const time = formatTime(expected['NESTL\u00c9'].splice(160, 1)[0].time);
  const withdrawal = await first.remove('/v1/bars', { symbol: 'NESTLE\u0301', from: time, to: time });
  expect(withdrawal.body).toEqual({ withdrawn: 1 });
  await first.post(
    'CAFE\u0301',
    (expected['CAF\u00c9'] = expected['BRK.B'].concat(expected['CAF\u00c9'][100])),
  );
  await first.process.stop();
  await expectAll(await startServer(context, args));
});

test('the migration changes no row of bars, even where two forms of a symbol disagree', async (context) => {
  const [before, after] = [unpack(context).folder, unpack(context).folder].map((each) =>
    join(each, 'sqlite'),
  );
  await (await startServer(context, ['--feed', 'push', '--data-dir', after, ...SMALL_MODEL])).process.stop();
  const rows = (folder) =>
    new Database(join(folder, 'bars.sqlite')).prepare('SELECT * FROM bars').raw().all();
  expect(rows(before)).toHaveLength(199 + 160 + 170 + 31);
  expect(rows(after)).toEqual(expect.arrayContaining(rows(before)));
});

test.for([
  ['one process', 'sqlite'],
  ['a cluster', '.'],
])('what %s stored in format 2 opens whole, and can start a record', async ([form, place], context) => {
  const { folder, expected } = unpack(context, 2);
  const { withdrawn, marketQuotes, ...inputs } = expected;
  const history = ['--symbol', 'XYZ', '--bars', writeBarFile(context, [withdrawn])];
  const store = await STORES[form](context, join(folder, place));
  const chain = expectedOf('XYZ', form === 'a cluster' ? { ...inputs, marketQuotes } : inputs, toQuotes());

  for (const life of [1, 2]) {
    const server = await startServer(context, [
      ...store,
      '--feed',
      'push',
      '--record',
      ...history,
      ...SMALL_MODEL,
    ]);
    expect(await server.quotes('XYZ'), `life ${life}`).toEqual(chain);
    const record = async () => (await server.request('/v1/record?symbol=XYZ')).body.chains;
    await until('the record', async () => (await record()).length > 0);
    expect(await record()).toMatchObject([chain]);
    await server.process.stop();
  }
});
