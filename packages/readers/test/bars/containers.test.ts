import { gzipSync } from 'node:zlib';
import { InputError } from '@bellwether/core-math';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test, vi } from 'vitest';
import { readEvents, readPricePaths } from '../../src/index.js';
import { workbook, zip } from './containers.js';
import { HEADER, invent, local, nyse, ohlcv, ownFormat, read } from './market.js';

const bars = invent();
const wall = (time) => new Date(`${local(time)}Z`);
const sheet = [HEADER.split(','), ...bars.map((bar) => [wall(bar.time), ...ohlcv(bar)])];

function parquet({ isAdjustedToUTC = true, price = 'DOUBLE', ...options } = {}) {
  const time = { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'NANOS' } };
  const columns = [
    ...['open', 'high', 'low', 'close'].map((name) => [name, { type: price }, bars.map((bar) => bar[name])]),
    ['volume', { type: 'INT64' }, bars.map(({ volume }) => BigInt(volume))],
    [
      '__index_level_0__',
      time,
      bars.map((bar) => BigInt(isAdjustedToUTC ? bar.time : +wall(bar.time)) * 1_000_000n),
    ],
  ];
  const schema = columns.map(([name, type]) => ({ name, repetition_type: 'OPTIONAL', ...type }));
  return Buffer.from(
    parquetWriteBuffer({
      columnData: columns.map(([name, , data]) => ({ name, data })),
      schema: [{ name: 'root', num_children: schema.length }, ...schema],
      ...options,
    }),
  );
}

test.each(
  Object.entries({
    'a zip archive, as macOS makes it': zip({
      'XYZ.csv': ownFormat(bars),
      '__MACOSX/._XYZ.csv': '\0\x05',
      'README.md': 'Hello',
    }),
    'a zip archive of gzipped days': zip({
      'b.csv.gz': gzipSync(ownFormat(bars.slice(0, 78))),
      'a.csv.gz': gzipSync(ownFormat(bars.slice(78))),
    }),
    'a workbook': workbook({ Sheet1: sheet }),
    'a workbook with date and time apart': workbook({
      Sheet1: [
        ['Date', ...sheet[0]],
        ...sheet
          .slice(1)
          .map(([time, ...values]) => [
            new Date(time - (time % 86_400_000)),
            new Date((time % 86_400_000) - 25_569 * 86_400_000),
            ...values,
          ]),
      ],
    }),
    'a zipped workbook with a sheet of notes': zip({
      'x.xlsx': workbook({ Notes: [['From my broker']], Bars: sheet }),
    }),
    'Parquet in several row groups': parquet({ rowGroupSize: 50 }),
    'Parquet with local times and 32-bit prices': parquet({ isAdjustedToUTC: false, price: 'FLOAT' }),
    'Parquet with gzipped pages': parquet({ codec: 'GZIP', compressors: { GZIP: gzipSync } }),
  }),
)('%s gives the same bars', async (_, content) => {
  expect((await read(content)).bars).toEqual(bars);
});

test.for(['UTC', 'Asia/Tokyo', 'America/Chicago'])(
  'cells of type d give the same bars on a machine in %s',
  async (zone, context) => {
    vi.stubEnv('TZ', zone);
    context.onTestFinished(() => void vi.unstubAllEnvs());
    const rows = sheet.map(([time, ...values]) => [
      time instanceof Date ? { iso: time.toISOString().slice(0, 19) } : time,
      ...values,
    ]);
    expect((await read(workbook({ Sheet1: rows }))).bars).toEqual(bars);
  },
);

test('the other readers take the same formats', async () => {
  const rows = [
    ['symbol', 'kind', 'time', 'value'],
    ['XYZ', 'dividend', new Date('2026-03-12'), 0.26],
  ];
  const { events } = await readEvents(workbook({ Sheet1: rows }), { calendar: nyse });
  expect(events).toEqual([{ symbol: 'XYZ', kind: 'dividend', time: bars[0].time, value: 0.26 }]);

  const columnData = [
    { name: '0', data: [100, 100] },
    { name: '1', data: [99.5, 101] },
  ];
  for (const source of [
    new Uint8Array(parquetWriteBuffer({ columnData })),
    zip({ a: '100;99,5\n100;101' }),
    { text: '[[100,99.5],[100,101]]' },
  ]) {
    expect((await readPricePaths(source)).paths).toEqual([
      Float64Array.of(100, 99.5),
      Float64Array.of(100, 101),
    ]);
  }
});

describe('a container is refused', () => {
  /** An archive whose one file claims another size, in the central directory. */
  function claiming(size, name = 'a.csv') {
    const archive = zip({ [name]: ownFormat(bars) });
    archive.writeUInt32LE(size, archive.lastIndexOf('PK\x01\x02') + 24);
    return archive;
  }
  const flipped = zip({ 'a.csv': ownFormat(bars) }, { level: 0 });
  flipped[flipped.indexOf('1234.5') + 5] ^= 1;

  test.each([
    ['that unpacks to too much', claiming(2 ** 31), /over the limit of 1 GiB/],
    ['that unpacks to more than it says', claiming(100), /a\.csv: .*damaged/],
    ['whose workbook unpacks to too much', claiming(2 ** 29, 'xl/workbook.xml'), /over the limit of 256 MiB/],
    [
      'with a cell in the far corner',
      workbook({
        A: '<worksheet><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>',
      }),
      /50,000,000 cells/,
    ],
    ['with a flipped bit', flipped, /checksum/],
    [
      'nested without end',
      [1, 2, 3, 4].reduce((inner) => zip({ 'a.zip': inner }), ownFormat(bars)),
      /nested too deeply/,
    ],
    ['with no table', zip({ 'a.pdf': 'x', 'b.png': 'y' }), /no table of bars.*a\.pdf/],
    ['cut short', parquet().subarray(0, 900), /Parquet file is damaged/],
    [
      'by the file and line of a bad row',
      zip({ 'a.csv': `${ownFormat(bars)}\n2026-03-16T14:00Z,9,8,10,9,1` }),
      /^a\.csv: Bad row at line 158/,
    ],
  ])('%s', async (_, content, message) => {
    const error = await read(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

test('a container with mangled bytes gives bars, or a clear error', { tags: 'slow' }, async () => {
  const samples = [
    zip({ 'a.csv': ownFormat(bars) }),
    workbook({ A: sheet.slice(0, 20) }),
    parquet({ codec: 'UNCOMPRESSED' }),
    parquet(),
  ];
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(400), fc.nat(20_000)), fc.nat(255)), {
    minLength: 1,
    maxLength: 3,
  });
  const law = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
    const bytes = Buffer.from(sample);
    for (const [fromEnd, byte] of changes) bytes[bytes.length - 1 - (fromEnd % bytes.length)] = byte;
    const outcome = await read(bytes).catch((error) => error);
    if (!(outcome instanceof Error)) return outcome.bars.length > 0;
    expect(outcome).toBeInstanceOf(InputError);
    expect(outcome.message).toMatch(/^\P{Cc}{20,900}$/u);
  });
  await fc.assert(law, { seed: 1, numRuns: 200 });
});
