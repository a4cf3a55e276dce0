import { lastValueFrom, of } from 'rxjs';
import { expect, test } from 'vitest';
import {
  createModel,
  describeModel,
  observe,
  priceBars,
  quoteChain,
  riskOf,
  toQuotes,
} from '../src/engine.js';
import { createCalendar } from '../src/feed.js';

const options = { symbol: 'XYZ', calendar: createCalendar('nyse') };
const model = createModel(options);
const time = Date.parse('2026-03-10T15:00Z');
const bar = { time, open: 9, high: 11, low: 9, close: 10, volume: 5 };
const contract = { expiry: '2026-03-13', strike: 10, right: 'call' };
const quote = { ...contract, expiry: time + 1e9, bid: 1, ask: 1.1 };
const through = (input) => lastValueFrom(of(input).pipe(priceBars(options)));

test.each([
  ['request.rights[0]', () => quoteChain(model, { rights: ['Call'] })],
  ['contracts[0].right', () => toQuotes({ contracts: [{ ...contract, right: 'digital' }] })],
  ['request.exercise', () => priceBars(options, { exercise: 'bermudan' })],
  ['no "strike"', () => quoteChain(model, { strike: 10 })],
  ['no "intrest"', () => createModel({ ...options, settings: { intrest: 0.04 } })],
  ['no "intrest"', () => quoteChain({ ...model, settings: { ...model.settings, intrest: 0.04 } })],
  ['no "rate"', () => createModel({ ...options, rate: 0.04 })],
  ['options.imitator', () => createModel({ ...options, imitator: 'bootstrap' })],
  ['no "expiry"', () => describeModel(model, { expiry: '2026-03-13' })],
  ['events[0].kind', () => observe(model, { events: [{ kind: 'Dividend', time, value: 1 }] })],
  ['events[0].time', () => observe(model, { events: [{ kind: 'earnings', time: '2026-03-11' }] })],
  ['events[0].value', () => observe(model, { events: [{ kind: 'dividend', time, amount: 1 }] })],
  ['options.view', () => riskOf({ model }, [], { view: 'Fair' })],
  ['no "costs"', () => riskOf([{ model }], [], { costs: 2 })],
  ['any of bars', () => through({ snapshots: [] })],
  ['quotes[0].right', () => through({ marketQuotes: [{ time, quotes: [{ ...quote, right: 'C' }] }] })],
])('the engine refuses a mistake in plain JavaScript, and names %s', async (words, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(words),
  });
});

test("a model serves as options, a quote as a contract, and a reader's result as input", async () => {
  const copy = createModel({ ...model, settings: { ...model.settings, rate: 0.04 } });
  const observed = observe(copy, { bars: [bar], notes: [] });
  expect(quoteChain(observed, { contracts: [{ ...contract, price: 1 }] })).toMatchObject({ spot: 10 });
  expect(await through(bar)).toMatchObject({ status: 'warming' });
});
