import { blackScholes, impliedVolatility, mean } from '@bellwether/core-math';
import { BAR_MS, YEAR_MS, createCalendar, formatTime } from '@bellwether/market';
import { readHistory, readMarketQuotes } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import { lastValueFrom, of, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { toOutlooks, toQuotes } from '../src/index.js';
import { nyse } from './markets.js';

// `--reporter verbose` prints the figures of docs/market-quotes.md.

const DAY_MS = 86_400_000;
const midOf = ({ bid, ask }) => (bid + ask) / 2;
const chainOf = (outlook, request) => lastValueFrom(of(outlook).pipe(toQuotes(request)));
const isoOf = (quote) => ({ ...quote, root: undefined, expiry: formatTime(quote.expiry) });

/** The outlook at each snapshot's time, without that snapshot and then with it. */
async function replay(context, barFiles, chainFile, { symbol = 'SPY', calendar = nyse, quotedAt } = {}) {
  const { snapshots } = await readMarketQuotes(needData(context, `chains/${chainFile}`), {
    calendar,
    quotedAt,
  });
  const { bars } = await readHistory(
    barFiles.map((file) => needData(context, file)),
    { calendar },
  );
  let from = snapshots[0].time - 40 * DAY_MS;
  const inputs = snapshots.flatMap((snapshot) => {
    const start = from;
    const end = (from = snapshot.time);
    const known = bars.filter(({ time }) => start < time + BAR_MS && time + BAR_MS <= end);
    // A new model each time, even where no bar has come.
    return [{ bars: known, marketQuotes: [{ time: 0, quotes: [] }] }, { marketQuotes: [snapshot] }];
  });
  const settings = { paths: 200, episodes: 2 };
  const outlooks = await lastValueFrom(
    of(...inputs).pipe(toOutlooks({ symbol, calendar, settings }), toArray()),
  );
  return snapshots.map((snapshot, index) => ({
    snapshot,
    before: outlooks[2 * index],
    after: outlooks[2 * index + 1],
  }));
}

/** The least slack in the laws of monotonicity, butterflies and calendars, as a share of spot. */
function slackIn({ spot, quotes, comparisons }, isAmerican) {
  const forwards = new Map(comparisons.map(({ expiry, market }) => [expiry, market.forward]));
  const slack = [];
  for (const right of ['call', 'put']) {
    const marked = quotes.filter((quote) => quote.right === right && quote.mark !== null);
    const earlier = new Map();
    for (const [at, { expiry, strike, mark }] of marked.entries()) {
      const lower = marked[at - 1];
      const higher = marked[at + 1];
      if (lower?.expiry === expiry) slack.push((right === 'call' ? 1 : -1) * (lower.mark - mark));
      if (lower?.expiry === expiry && higher?.expiry === expiry) {
        const share = (strike - lower.strike) / (higher.strike - lower.strike);
        slack.push(lower.mark + share * (higher.mark - lower.mark) - mark);
      }
      // A European option out of the money may lose as much as its forward moves away.
      const sooner = earlier.get(strike);
      const forward = forwards.get(expiry);
      if (sooner && isAmerican) slack.push(mark - sooner.mark);
      else if (sooner && (right === 'call') === strike > forward)
        slack.push(mark - sooner.mark + Math.abs(forward - forwards.get(sooner.expiry)));
      earlier.set(strike, { expiry, mark });
    }
  }
  return Math.min(...slack) / spot;
}

const BTC = { symbol: 'BTC', calendar: createCalendar('crypto'), quotedAt: '2025-03-01T16:40Z' };

/** The share of contracts within two deviations of the money whose marks are within a cent of their spread. */
async function shareWithin(context, steps, isAmerican) {
  const hits = [];
  for (const { snapshot, after } of steps) {
    const contracts = snapshot.quotes.filter(({ expiry }) => expiry < snapshot.time + 31 * DAY_MS);
    const chain = await chainOf(after, { contracts: contracts.map(isoOf) });
    const views = new Map(chain.comparisons.map(({ expiry, market }) => [expiry, market]));
    for (const { expiry, strike, market, mark } of chain.quotes) {
      const view = views.get(expiry);
      const deviation = view?.impliedVol * Math.sqrt((Date.parse(expiry) - Date.parse(chain.time)) / YEAR_MS);
      if (Math.abs(Math.log(strike / view?.forward)) > 2 * deviation) continue;
      hits.push(Number(mark !== null && market.bid - 0.01 <= mark && mark <= market.ask + 0.01));
    }
    expect(slackIn(chain, isAmerican)).toBeGreaterThan(-1e-9);
  }
  await context.annotate(`${(100 * mean(hits)).toFixed(1)}% of ${hits.length} within a cent of the spread`);
  return mean(hits);
}

test.for([
  ['cboe_SPY_2022-07-08_close.csv', ['history/SPY_5m.csv']],
  ['cboe_SPY_2022-07-12_close.json', ['history/SPY_5m.csv']],
  ['deribit_BTC_2025-03-01.csv', ['history/BTCUSDT-5m-2025-02.csv', 'history/BTCUSDT-5m-2025-03.csv'], BTC],
])('marks lie within the spreads of %s, and hold no arbitrage', async ([file, bars, options], context) => {
  const steps = await replay(context, bars, file, options);
  expect(await shareWithin(context, steps, options !== BTC)).toBeGreaterThanOrEqual(0.9);
});

const replayHourly = (context) =>
  replay(context, ['history-2025/SPY_5m.csv'], 'yahoo_SPY_hourly_2025-07-30.csv');

// Each of these quotes is as old as its contract's last update, so neighbours contradict each other. No smile
// without arbitrage can meet them all, and the share that it meets is only reported.
test("marks hold no arbitrage where Yahoo's quotes do", async (context) => {
  const steps = await replayHourly(context);
  expect(steps.length).toBe(15);
  await shareWithin(context, steps, true);
});

/** An expiry's forward and out-of-the-money quotes, read in the plainest way and apart from the product. */
function plainSmile({ time, quotes }, expiry) {
  const own = quotes.filter((quote) => quote.expiry === expiry);
  const pairs = own
    .filter(({ right }) => right === 'call')
    .map((call) => [call, own.find(({ right, strike }) => right === 'put' && strike === call.strike)])
    .filter(([, put]) => put)
    .map(([call, put]) => ({
      strike: call.strike,
      gap: midOf(call) - midOf(put),
      price: (midOf(call) + midOf(put)) / 2,
    }))
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap));
  if (pairs.length < 3) return undefined;
  const forward = mean(pairs.slice(0, 3).map(({ strike, gap }) => strike + gap));
  const years = (expiry - time) / YEAR_MS;
  const outside = own.filter(({ right, strike }) => (right === 'call') === strike >= forward);
  return { forward, years, atTheMoney: pairs[0].price, own, outside };
}

test("a mark predicts the next snapshot about as well as each strike's last volatility", async (context) => {
  const steps = await replayHourly(context);
  const misses = { plain: [], mark: [] };
  for (const [index, { snapshot, before }] of [...steps.entries()].slice(1)) {
    for (const expiry of new Set(snapshot.quotes.map((quote) => quote.expiry))) {
      const [last, next] = [steps[index - 1].snapshot, snapshot].map((each) => plainSmile(each, expiry));
      if (!last || !next || expiry > snapshot.time + 10 * DAY_MS) continue;
      // The price at the money is 0.4 deviations.
      const near = next.outside.filter(
        ({ strike }) => Math.abs(strike - next.forward) <= (1.5 * next.atTheMoney) / 0.4,
      );
      const request = { contracts: near.map(isoOf) };
      const atSpot = (price) => chainOf({ ...before, tick: { time: before.model.time, price } }, request);
      const [{ market: guess }] = (await atSpot(next.forward)).comparisons;
      const { quotes } = await atSpot(next.forward ** 2 / guess.forward);
      for (const quote of near) {
        const { strike, right } = quote;
        const seen = last.outside.find((each) => each.strike === strike);
        const vol =
          seen && impliedVolatility({ ...seen, spot: last.forward, years: last.years, price: midOf(seen) });
        if (!vol) continue;
        const plain = blackScholes({ right, strike, spot: next.forward, years: next.years, vol }).price;
        const { mark } = quotes.find((each) => each.strike === strike);
        misses.plain.push(((plain - midOf(quote)) / next.atTheMoney) ** 2);
        misses.mark.push(((mark - midOf(quote)) / next.atTheMoney) ** 2);
      }
    }
  }
  const [plain, mark] = [misses.plain, misses.mark].map((squares) => Math.sqrt(mean(squares)));
  await context.annotate(`plain ${plain.toFixed(4)}, mark ${mark.toFixed(4)}, over ${misses.mark.length}`);
  expect(misses.mark.length).toBeGreaterThan(500);
  expect(mark).toBeLessThan(1.05 * plain);
});
