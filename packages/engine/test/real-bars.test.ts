import { BAR_MS } from '@bellwether/market';
import { readBars } from '@bellwether/readers';
import { needData } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { observe, quoteChain } from '../src/index.js';
import { modelOf, numbersIn, nyse } from './markets.js';

/** How far inside each law the chain is, as a share of spot. A breach is negative. */
function slackIn({ spot, time, quotes }, rate) {
  const slack = [];
  const earlier = new Map();
  for (let at = 0; at < quotes.length; at += 2) {
    const call = quotes[at];
    const put = quotes[at + 1];
    const lower = quotes[at - 2];
    const higher = quotes[at + 2];
    const cash =
      call.strike * Math.exp((-rate * (Date.parse(call.expiry) - Date.parse(time))) / (365 * 864e5));
    slack.push(
      call.bid - Math.max(spot - cash, 0),
      call.price - call.bid,
      call.ask - call.price,
      spot - call.ask,
      cash - put.ask,
    );
    slack.push(-Math.abs(call.price - put.price - (spot - cash)), call.delta, 1 - call.delta, call.gamma);
    if (lower?.expiry === call.expiry) slack.push(lower.price - call.price);
    if (lower?.expiry === higher?.expiry) slack.push(lower.price - 2 * call.price + higher.price);
    if (rate === 0) slack.push(call.price - (earlier.get(call.strike) ?? 0));
    earlier.set(call.strike, call.price);
  }
  return Math.min(...slack) / spot;
}

function closesAfter(time, count) {
  const { close, date } = nyse.nextSession(time);
  return count === 0 ? [] : [date, ...closesAfter(close, count - 1)];
}

test.for([
  ['gme/GME_5min.csv', '2021-01-22', '2021-02-04', 0],
  ['gme/GME_5min.csv', '2021-01-05', '2021-01-15', 0.05],
  ['history/SPY_5m.csv', '2022-11-21', '2022-11-30', 0],
])('no chain on %s from %s holds an arbitrage', async ([file, from, to, rate], context) => {
  const { bars } = await readBars(needData(context, file), { calendar: nyse });
  const stops = bars.filter(
    ({ time }, index) => time > Date.parse(from) && time < Date.parse(to) && index % 37 === 0,
  );
  expect(stops.length).toBeGreaterThan(8);
  let model = modelOf([], { paths: 1000, episodes: 8, rate });
  for (const { time, close } of stops) {
    model = observe(
      model,
      bars.filter((bar) => bar.time >= (model.time ?? 0) && bar.time <= time),
    );
    const step = file.startsWith('gme') ? 0.06 : 0.005;
    const strikes = Array.from({ length: 45 }, (_, index) => close * (1 + step * (index - 15)));
    const closes = closesAfter(time + BAR_MS, 14);
    const chain = quoteChain(model, { expiries: [0, 1, 2, 12, 13].map((index) => closes[index]), strikes });
    expect(numbersIn(chain).every(Number.isFinite)).toBe(true);
    expect(slackIn(chain, rate)).toBeGreaterThan(-1e-9);
  }
  expect(model.warnings.join()).not.toMatch(/split/);
});
