import { InputError } from '@bellwether/core-math';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPositions } from '../src/index.js';

const pick = (...values) => fc.constantFrom(...values);

/** Each instrument's symbol, its ticker, the ways that it is described, and the value of one. */
const INSTRUMENTS = [
  ['XYZ', 'XYZ', ['XYZ CORP'], 50.3],
  ['ABC', 'ABC', ['ABC SHORT DURATION FUND'], 21.7],
  [
    'XYZ260618C00052500',
    'XYZ',
    ['XYZ 06/18/2026 52.50 C', "XYZ Jun18'26 52.5 CALL", 'XYZ June 52.5 call'],
    84,
  ],
  [
    'XYZ260717P00045000',
    'XYZ',
    ['XYZ 17JUL26 45 P', 'PUT (XYZ) XYZ CORP JUL 17 26 $45 (100 SHS)', 'Jul 17 2026 45 Put'],
    110,
  ],
];

const holding = (instrument) =>
  fc.record({
    instrument: fc.constant(instrument),
    lots: fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 2, maxLength: 3 }),
    sign: pick(1, -1),
  });

const statements = fc.record({
  book: fc
    .shuffledSubarray(INSTRUMENTS, { minLength: 1 })
    .chain((chosen) => fc.tuple(...chosen.map(holding))),
  symbolName: pick('Symbol', 'Ticker', 'Instrument', 'Symbol/CUSIP'),
  quantityName: pick('Quantity', 'Qty', 'Position', 'Units'),
  sideName: pick('Side', 'B/S', 'Direction', 'Transaction', 'Type', 'L/S', 'Way', 'Flag', 'X1', 'Richtung'),
  sideWords: pick(
    undefined,
    undefined,
    ['Long', 'Short'],
    ['B', 'S'],
    ['L', 'S'],
    ['BOT', 'SLD'],
    ['Buy to Open', 'Sell to Open'],
    ['Kauf', 'Verkauf'],
  ),
  isSigned: fc.boolean(),
  describedIn: pick(undefined, undefined, 'Description', 'Security Name', 'Details', 'Memo'),
  spelling: fc.nat(2),
  lots: pick(
    undefined,
    undefined,
    'level',
    'date for symbol',
    'no symbol',
    'acquired',
    'unmarked',
    'own table',
  ),
  lotName: pick('LevelOfDetail', 'Row', 'Kind of row'),
  acquiredName: pick('Date Acquired', 'Open Date', 'Since', 'Bought On'),
  trades: fc.option(
    fc.record({
      title: pick('Trades', 'Order History', 'What happened', ''),
      dateName: pick('Trade Date', 'Exec Time', 'Date', 'When', 'Booked'),
      sideName: pick('Action', 'Buy/Sell', 'Deal', undefined),
      isFirst: fc.boolean(),
      isOfBook: fc.boolean(),
    }),
    { nil: undefined, freq: 2 },
  ),
  footers: fc.subarray(['total', 'cash', 'equity', 'text']),
  hasValues: fc.boolean(),
  order: fc.nat(6),
  delimiter: pick(',', ';', '\t'),
});

const quantityOf = ({ lots, sign }) => sign * lots.reduce((sum, lot) => sum + lot);

/** A statement's text. Records of one table share their names. */
function write(plan) {
  const { book, symbolName, quantityName, sideWords, describedIn, lots, trades } = plan;
  const table = (records) => {
    const names = [...new Set(records.flatMap(Object.keys))];
    names.push(...names.splice(0, plan.order % names.length));
    return [names, ...records.map((record) => names.map((name) => record[name] ?? ''))];
  };
  const record = ([symbol, ticker, descriptions, value], quantity) => ({
    [symbolName]: describedIn ? ticker : symbol,
    ...(describedIn && { [describedIn]: descriptions[plan.spelling % descriptions.length] }),
    [quantityName]: sideWords && !plan.isSigned ? Math.abs(quantity) : quantity,
    ...(sideWords && { [plan.sideName]: sideWords[Number(quantity < 0)] }),
    Account: 'A1',
    ...(plan.hasValues && { 'Market Value': (quantity * value).toFixed(2) }),
  });
  const lotsOf = ({ instrument, lots: sizes, sign }) =>
    sizes.map((size, at) => ({
      ...record(instrument, sign * size),
      ...{
        level: { [plan.lotName]: 'Lot' },
        'date for symbol': { [symbolName]: `01/2${at}/2026` },
        'no symbol': { [symbolName]: '' },
        acquired: { [plan.acquiredName]: `2026-01-2${at}` },
        'own table': { [plan.acquiredName]: `2026-01-2${at}` },
      }[lots],
    }));
  const worth = book.reduce((sum, each) => sum + quantityOf(each) * each.instrument[3], 0);
  const has = (footer) => plan.footers.includes(footer);
  const money = (name, value) => ({ [symbolName]: name, 'Market Value': value.toFixed(2) });
  const positions = table([
    ...book.flatMap((each) => [
      {
        ...record(each.instrument, quantityOf(each)),
        ...(lots === 'level' && { [plan.lotName]: 'Summary' }),
      },
      ...(lots && lots !== 'own table' ? lotsOf(each) : []),
    ]),
    ...(has('cash') ? [money('Cash & Cash Investments', 900)] : []),
    ...(has('total') ? [money('Account Total', worth + (has('cash') ? 900 : 0))] : []),
  ]);
  const history = trades
    ? [
        [trades.title],
        ...table(
          book.map(({ instrument, sign }, at) => ({
            [trades.dateName]: `2026-03-0${at + 2}`,
            [symbolName]: trades.isOfBook ? instrument[0] : 'OLD',
            [quantityName]: trades.sideName ? 7 : 7 * sign,
            ...(trades.sideName && { [trades.sideName]: sign < 0 ? 'Sell' : 'Buy' }),
          })),
        ),
      ]
    : [];
  const rows = [
    ['Statement of account'],
    ...(trades?.isFirst ? history : []),
    ['Holdings'],
    ...positions,
    ...(has('equity') ? [['EQUITY', '$54321.00']] : []),
    ...(lots === 'own table' ? table(book.flatMap(lotsOf)) : []),
    ...(trades?.isFirst ? [] : history),
    ...(has('text') ? [['Prices are delayed', 'and are no advice']] : []),
  ];
  return rows.map((cells) => cells.join(plan.delimiter)).join('\n');
}

test('a statement is read as the book that it was made from, or refused', { tags: 'slow' }, async () => {
  const numRuns = 600;
  let read = 0;
  const law = fc.asyncProperty(statements, async (plan) => {
    const text = write(plan);
    const file = await readPositions({ text }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (!file) return;
    read++;
    const book = plan.book.map((each) => ({ symbol: each.instrument[0], quantity: quantityOf(each) }));
    expect({ positions: file.positions, leftOut: file.leftOut }, text).toEqual({
      positions: book,
      leftOut: [],
    });
  });
  await fc.assert(law, { seed: 1, numRuns });
  // Refusing everything would pass the law.
  expect(read).toBeGreaterThan(numRuns / 3);
});
