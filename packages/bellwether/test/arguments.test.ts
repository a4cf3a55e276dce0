import { describe, expect, test } from 'vitest';
import * as bdnn from '../src/bdnn.js';
import * as client from '../src/client.js';
import * as coreMath from '../src/core-math.js';
import * as feed from '../src/feed.js';
import * as rlPricer from '../src/rl-pricer.js';
import * as vhmn from '../src/vhmn.js';

const library = { ...bdnn, ...client, ...coreMath, ...feed, ...rlPricer, ...vhmn };

const calendar = feed.createCalendar('nyse');
const from = Date.parse('2026-03-10T15:00Z');
const bar = { symbol: 'XYZ', time: from, open: 9, high: 11, low: 9, close: 10, volume: 5 };
const barFile = {
  text: 'time,open,high,low,close,volume\n2026-03-10T15:00Z,9,11,9,10,5\n2026-03-10T15:05Z,10,11,9,10,5',
};
const quoteFile = { text: 'contract,bid,ask\nXYZ260618C00052500,1,1.1' };
/** More than any function wants of an option. */
const quote = {
  root: 'XYZ',
  expiry: '2026-06-18',
  right: 'call',
  strike: 100,
  exercise: 'european',
  price: 4,
  delta: 0.5,
};
const european = { ...quote, spot: 100, years: 0.25, vol: 0.2 };

const random = coreMath.createRandom(3);
const count = 200;
const prices = Float64Array.from({ length: 2 * count }, (_, i) =>
  i < count ? 100 : 100 * Math.exp(0.05 * random.normal()),
);
const paths = { count, years: Float64Array.of(0, 0.1), prices };
const impact = { strength: 1, shares: 100, response: (flow) => flow * 1e-9, flowRange: [-1e6, 1e6] };

const points = { inputs: [0, 1, 2, 3], targets: [0.1, 0.9, 2.1, 3] };
const network = { hiddenLayers: [2], noise: 0.1 };
const posterior = bdnn.fitNetwork(points, network);
const steps = { visible: [0, 1, 1, 0], observed: [1, 0, 1, 1] };
const sizes = { visibleStates: 2, observations: 2, starts: 1 };
const fit = vhmn.fitVhmn(steps, sizes);
const env = {
  BELLWETHER_BINANCE_REST_URL: 'http://127.0.0.1',
  BELLWETHER_BINANCE_STREAM_URL: 'ws://127.0.0.1',
};

/** A socket that never opens. */
class WebSocket extends EventTarget {
  close() {}
}

/**
 * For each function, a valid call and then its mistakes: the argument's place, what is put there (a field or two of an
 * object), and what the refusal must name.
 */
// prettier-ignore
const CALLS = {
  blackScholes: [
    [european],
    [0, { right: 'Call' }, 'option.right'],
    [0, { right: 'digital' }, '"call" or "put"'],
    [0, { spot: '100' }, 'spot'],
    [0, { vol: NaN }, 'vol'],
    [0, { vol: -0.2 }, 'vol'],
    [0, { rate: '5%' }, 'rate'],
  ],
  impliedVolatility: [[european], [0, { right: 'C' }, 'right'], [0, { price: undefined }, 'price']],
  normalCdf: [[-Infinity], [0, '1', 'x']],
  normalPdf: [[0], [0, null, 'x']],
  normalQuantile: [[0.3], [0, '0.3', 'p']],
  createRandom: [[0], [0, NaN, 'seed']],
  mean: [[[1, 2]], [0, ['1', '2'], 'values[0]']],
  variance: [[Float32Array.of(1, 2)], [0, 5, 'values']],
  correlation: [[[1, 2], [2, 1]], [1, [2, null], 'ys[1]']],
  quantile: [[[1, 2], 0.5], [0, ['1', '2'], 'sorted[0]'], [1, undefined, 'p']],
  cholesky: [[Float64Array.of(4)], [0, [[4]], 'matrix[0]']],
  solveCholesky: [[Float64Array.of(2), [1]], [0, null, 'factor']],
  solveLower: [[Float64Array.of(2), [1]], [1, ['1'], 'b[0]']],
  createSplineBasis: [[[0, 1]], [0, ['0', '1'], 'knots[0]']],

  fitNetwork: [
    [points, network],
    [1, { layers: [2] }, '"layers"'],
    [1, { trainer: 'tensorflow' }, 'loadTrainer'],
    [1, { standardiseTargets: 'false' }, 'standardiseTargets'],
  ],
  updateNetwork: [
    [posterior, points, network],
    [2, { hiddenLayers: [3] }, 'hiddenLayers'],
    [2, { noise: 0.2 }, 'noise'],
  ],
  learnNetwork: [[network], [0, { noise: '0.1' }, 'noise']],
  loadTrainer: [['gauss-newton'], [0, 'adam', 'trainer']],
  predict: [[posterior, 1], [1, NaN, 'input']],
  predictMean: [[posterior, 1], [1, '1', 'input']],

  createQuantiser: [[[1, 2], 3], [0, ['1'], 'finite'], [1, '3', 'bins']],
  fitVhmn: [[steps, sizes], [1, { states: 3 }, '"states"'], [1, { tolerance: NaN }, 'tolerance']],
  updateVhmn: [[fit, steps, sizes], [2, { hiddenStates: 3 }, 'hiddenStates']],
  learnVhmn: [[sizes], [0, { maxIteration: 3 }, '"maxIteration"']],
  filterVhmn: [[fit.model, [0, 1]], [1, '01', 'visible']],
  scoreVhmn: [[fit.model, steps], [1, { observed: undefined }, 'observed']],
  sampleVhmn: [[fit.model, 3, random], [1, NaN, 'steps'], [2, Math.random, 'createRandom']],

  runRecursion: [
    [paths, quote, { splines: 4, impact }],
    [1, { exercise: 'american' }, 'learnExpiries'],
    [1, { right: 'Call' }, 'right'],
    [2, { yield: 0.02 }, '"yield"'],
    [2, { hedgeDrift: 'no' }, 'hedgeDrift'],
  ],
  impactCost: [
    [paths, quote, { impact, rate: 0.01 }],
    [1, { exercise: 'american' }, 'exercise'],
    [2, { splines: 20 }, '"splines"'],
    [2, { impact: undefined }, 'impact'],
  ],
  learnExpiries: [
    [paths, { rate: 0.01, dividends: undefined }],
    [1, { dividend: 0.02 }, '"dividend"'],
    [1, { rate: NaN }, 'rate'],
    [0, { prices: [...prices] }, 'Float64Array'],
  ],

  connect: [
    [{ url: 'http://127.0.0.1', token: null, WebSocket }],
    [0, { apiKey: 'k' }, '"apiKey"'],
    [0, { heartbeatMs: NaN }, 'heartbeatMs'],
  ],

  createCalendar: [
    ['nyse', { closures: ['2027-03-10'] }],
    [0, 'NYSE', 'market'],
    [1, { holidays: [] }, '"holidays"'],
    [1, { closures: '2027-03-10' }, 'closures'],
  ],
  parseTime: [['2026-03-10T11:00', calendar], [0, from, 'text'], [1, 'nyse', 'createCalendar']],
  parseExpiry: [['2026-03-13', calendar], [0, new Date(from), 'text']],
  formatTime: [[from], [0, NaN, 'time'], [0, '1773154800000', 'time']],
  parseOptionSymbol: [['XYZ260618C00052500'], [0, undefined, 'text']],
  formatOptionSymbol: [
    [quote, 'nyse'],
    [0, { right: 'Call' }, 'right'],
    [0, { expiry: '06/18/2026' }, 'expiry'],
    [1, calendar, 'market'],
  ],
  listedTerms: [['SPX', 'nyse'], [1, calendar, 'market'], [1, undefined, 'market']],
  freshness: [
    [{ calendar, newestBarEnd: undefined, now: from }],
    [0, { now: '2026-03-10' }, 'now'],
    [0, { grace: 1 }, '"grace"'],
  ],
  demoBars: [
    [{ symbol: 'XYZ', calendar, from }],
    [0, { from: '2026-03-10' }, 'from'],
    [0, { vol: 0.3 }, '"vol"'],
  ],
  demoFeed: [
    [{ symbols: ['XYZ'], calendar, from, sessions: 0, speed: Infinity }],
    [0, { symbols: 'XYZ' }, 'symbols'],
    [0, { sessions: NaN }, 'sessions'],
  ],
  replayFeed: [
    [{ bars: [bar], speed: 300 }],
    [0, { from: NaN }, 'from'],
    [0, { bars: [{ ...bar, time: '15:00' }] }, 'bars[0].time'],
  ],
  paceBars: [[300], [0, '300', 'speed']],
  pushFeed: [[[bar]], [0, [{ ...bar, close: '10' }], 'history[0].close']],
  providerFeed: [
    [{ provider: 'binance', symbols: ['BTCUSDT'], calendar, sessions: 1, env }],
    [0, { provider: 'Binance' }, '"binance"'],
    [0, { timing: { retry: 5 } }, '"retry"'],
    [0, { ticks: 'false' }, 'ticks'],
  ],
  readBars: [
    [barFile, { calendar }],
    [1, { stamp: 'close' }, 'stamp'],
    [1, { timeZone: 'UTC' }, '"timeZone"'],
    [1, { calendar: 'nyse' }, 'createCalendar'],
  ],
  barsFromFile: [['XYZ.csv', { calendar }], [1, { dateOrder: 'DMY' }, 'dateOrder']],
  readEvents: [
    [{ text: 'symbol,kind,time,value\nXYZ,dividend,2026-03-12,0.5' }, { calendar }],
    [1, { symbol: 'XYZ' }, '"symbol"'],
  ],
  readMarketQuotes: [[quoteFile, { quotedAt: '2026-03-10T11:00' }], [1, { quotedAt: from }, 'quotedAt']],
  readPositions: [
    [{ text: 'symbol,quantity\nXYZ,100' }, {}],
    [1, { decimal: ',' }, 'decimal'],
    [0, undefined, 'source'],
  ],
  readMarket: [['jpx'], [0, undefined, 'nameOrPath']],
};

const isPlain = (value) => value?.constructor === Object;
const refusal = (words) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringContaining(words) });

describe.each(Object.entries(CALLS))('%s', (name, [valid, ...mistakes]) => {
  test('takes a valid call', async () => {
    const result = await library[name](...valid);
    expect(result).toBeDefined();
    if (name === 'connect') result.close();
  });

  test.each(mistakes)('refuses a mistake in argument %i (%#)', async (place, wrong, words) => {
    const given = isPlain(valid[place]) && isPlain(wrong) ? { ...valid[place], ...wrong } : wrong;
    await expect(async () => library[name](...valid.with(place, given))).rejects.toEqual(refusal(words));
  });
});

test('every published function is in the table', () => {
  const untried = Object.keys(library).filter(
    (name) => /^[a-z]/.test(name) && typeof library[name] === 'function' && !(name in CALLS),
  );
  expect(untried).toEqual(['barFault']);
  expect(feed.barFault({ ...bar, high: '11' })).toBe('high is not a number');
});

test('what a function returns checks its own arguments', () => {
  const [expiry] = rlPricer.learnExpiries(paths);
  const moved = expiry.movedTo({ spot: 101, years: 0.01, varianceLeft: 0.9 });
  expect(moved.value(quote)).toBeCloseTo(moved.price([quote])[0].price, 10);
  expect(() => expiry.price([quote, { ...quote, right: 'Call' }])).toThrow(refusal('options[1].right'));
  expect(() => moved.value({ ...quote, strike: '100' })).toThrow(refusal('option.strike'));
  expect(() => feed.pushFeed().push(bar)).toThrow(refusal('bars must be an array'));
});

test('a reader rejects, and does not throw', async () => {
  await expect(feed.readBars(barFile)).rejects.toEqual(refusal('options'));
});
