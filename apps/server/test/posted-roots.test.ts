import { createCalendar } from '@bellwether/market';
import { postedMarketQuotesSchema } from '@bellwether/protocol';
import { expect, test } from 'vitest';
import { MarketIntake } from '../src/intake/market-intake.js';

async function post(symbol, ...quotes) {
  const taken = [];
  const backend = {
    listings: new Map([[symbol, { symbol, feed: 'push', market: 'nyse', closures: [] }]]),
    bars: async () => [{ time: Date.parse('2026-03-10T14:55Z') }],
    take: async (_, { snapshots }) => taken.push(...snapshots[0].quotes),
  };
  const body = {
    symbol,
    time: '2026-03-10T11:00',
    quotes: quotes.map((quote) => ({ expiry: '2026-03-20', strike: 50, right: 'call', ask: 9, ...quote })),
  };
  const receipt = await new MarketIntake(backend, Date.now).postQuotes(postedMarketQuotesSchema.parse(body));
  return { receipt, taken };
}

test('an adjusted series is left out with a note, and does not replace the standard one', async () => {
  const { receipt, taken } = await post('XYZ', { root: 'XYZ', bid: 2 }, { root: 'xyz2 ', bid: 7 });
  expect(taken).toMatchObject([{ bid: 2 }]);
  expect(receipt).toMatchObject({ accepted: 1, ignored: 1, notes: [expect.stringContaining('adjusted')] });
});

test('roots that settle at the open and at the close of one date are both kept', async () => {
  const { open, close } = createCalendar('nyse').sessionOn('2026-03-20');
  const { taken } = await post('SPX', { root: 'SPXW', bid: 3 }, { root: 'SPX', bid: 2 });
  expect(taken).toMatchObject([
    { expiry: open + 300_000, bid: 2 },
    { expiry: close, bid: 3 },
  ]);
});

test("a vendor's root that is no text is ignored", async () => {
  expect((await post('XYZ', { root: null, bid: 2 })).receipt.accepted).toBe(1);
});
