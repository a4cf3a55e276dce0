import { blackScholes, createRandom, mean } from '@bellwether/core-math';
import { priceBars } from '@bellwether/engine';
import { DEFAULT_COEFFICIENTS } from '@bellwether/forecast';
import { BAR_MS, MINUTE_MS, createCalendar, formatTime } from '@bellwether/market';
import { scoreSchema } from '@bellwether/protocol';
import { lognormalBars } from '@bellwether/testing';
import { from } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { lagWarning } from '../src/chains/quote-lag.js';
import { walkQuotes } from '../src/chains/walk-quotes.js';
import { createScorer, describeQuotedBacktest, renderQuotedBacktest, scoreTrades } from '../src/index.js';
import { errorOf } from '../src/scoring/ratios.js';
import { fitWeights } from '../src/weights/fit-weights.js';
import { samplesOf, tradeUnder } from '../src/weights/samples.js';

const calendar = createCalendar('nyse');
const settings = { paths: 200, episodes: 2, rate: 0, yield: 0 };
const options = { symbol: 'XSP', calendar, settings };
const bars = lognormalBars({
  calendar,
  from: '2025-03-03',
  sessions: 5,
  deviation: 0.002,
  gapDeviation: 0.002,
});
const at = (text) => Date.parse(`2025-03-${text}Z`);
const spotAt = (time) => bars.findLast((bar) => bar.time + BAR_MS <= time).close;
const EXPIRIES = [at('06T21:00'), at('07T21:00')];

/** A market at 1.4 times the true volatility. */
function snapshot(time, spot = spotAt(time)) {
  const quotes = EXPIRIES.filter((expiry) => expiry > time).flatMap((expiry) => {
    const vol = 1.4 * 0.002 * Math.sqrt(bars.filter((bar) => time <= bar.time && bar.time < expiry).length);
    return Array.from({ length: 41 }, (_, step) => Math.round(spot) + (step - 20) / 2).flatMap((strike) =>
      ['call', 'put'].flatMap((right) => {
        const { price } = blackScholes({ right, spot, strike, years: 1, vol });
        return price > 0.01 ? { expiry, strike, right, bid: price - 0.005, ask: price + 0.005 } : [];
      }),
    );
  });
  return { time, quotes };
}

const marketQuotes = [snapshot(at('06T19:00')), snapshot(at('06T21:15')), snapshot(at('07T19:32'))];
const all = walkQuotes(options, { bars, marketQuotes }, {});
const trades = all.filter(({ candidate }) => !candidate);
const lastHours = (snapshots, terms = {}, own = options) =>
  walkQuotes(own, { bars, marketQuotes: snapshots }, { from: '2025-03-07', ...terms });

describe('a backtest on quotes', () => {
  test('sells the listed strikes out of the money, at the mid, when each snapshot has been seen', () => {
    expect([...new Set(trades.map(({ time }) => time))]).toEqual(
      ['06T19:00', '06T21:00', '07T19:35'].map(at).map(formatTime),
    );
    expect(trades.map(({ market }) => market.nights).join('')).toBe('000111111000');
    for (const { right, strike, market, outcomes } of trades.slice(0, 9)) {
      expect(right).toBe(strike < market.forward ? 'put' : 'call');
      expect(outcomes.market.premium).toBeCloseTo((market.bid + market.ask) / 2, 6);
      expect(outcomes.fair.premium).toBeLessThan(outcomes.market.premium);
      expect(outcomes.fair.premium).toBeGreaterThan(outcomes.model.premium);
    }
    expect(trades[1].outcomes.marketLessPremium.premium / trades[1].outcomes.market.premium).toBeCloseTo(
      0.9,
      1,
    );
  });

  test('earns the bid less the hedge and the costs, and nothing on quotes from the close', () => {
    const [{ market, outcomes }] = lastHours(marketQuotes, { costBps: 0, fee: 2 });
    expect(market.soldAtBid.earned).toBeCloseTo(
      outcomes.market.premium - 0.005 - 0.02 - outcomes.market.hedgingCost,
      10,
    );
    const atClose = all.filter(({ time }) => time.includes('21:00'));
    expect(atClose.map((trade) => trade.market.soldAtBid ?? trade.candidate)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('in a dear market, a scan sells and earns, and the summary is as the wire says', () => {
    const { summary, diagnostics } = scoreTrades(all);
    const candidates = all.filter(({ candidate }) => candidate);
    expect(new Set(candidates.map(({ candidate }) => candidate.side))).toEqual(new Set(['sell']));
    expect(summary.earned.scan.earned).toBeGreaterThan(0);
    expect(summary.strategies.fair.overMarket.rmsRatio).toBeLessThan(0.9);
    expect([summary.trades, summary.days, diagnostics[0].code]).toEqual([12, 2, 'too-few-trades']);
    expect(scoreSchema.shape.summary.parse(summary)).toEqual(summary);

    const backtest = { symbol: 'XSP', costBps: 0, summary, trades, candidates, diagnostics, warnings: [] };
    expect(JSON.stringify(describeQuotedBacktest(backtest))).not.toMatch(/NaN|undefined/);
    expect(renderQuotedBacktest(backtest).match(/<figure/g)).toHaveLength(3);
  });

  test('quotes from an older spot make no edge', () => {
    const time = at('07T19:30');
    const [fresh, old] = [1, 1.004].map((factor) =>
      lastHours([snapshot(time, factor * spotAt(time))], { right: 'call', moneyness: 0 }).find(
        ({ candidate }) => !candidate,
      ),
    );
    const edge = ({ outcomes, unit }) => (outcomes.model.premium - outcomes.market.premium) / unit;
    expect(old.market.forward / fresh.market.forward).toBeCloseTo(1.004, 4);
    expect(Math.abs(edge(old) - edge(fresh))).toBeLessThan(0.03);
  });

  test('changing later bars and quotes changes no premium', () => {
    const cut = at('06T19:00');
    const changed = bars.map((bar) => (bar.time < cut ? bar : { ...bar, high: bar.high * 1.01 }));
    const others = walkQuotes(
      options,
      { bars: changed, marketQuotes: [marketQuotes[0], snapshot(cut + 1000, 101)] },
      { to: '2025-03-06' },
    );
    const premiums = (own) =>
      own.slice(0, 3).map(({ outcomes }) => Object.values(outcomes).map(({ premium }) => premium));
    expect(premiums(others.filter(({ candidate }) => !candidate))).toEqual(premiums(trades));
  });
});

describe('a record', () => {
  function score(snapshots, since, terms) {
    const scorer = createScorer({ ...options, terms });
    const inputs = bars.map((bar) => ({
      bars: [bar],
      marketQuotes: snapshots.filter(({ time }) => bar.time < time && time <= bar.time + BAR_MS),
    }));
    const earlier = bars.filter(({ time }) => time < since);
    from([earlier, ...inputs.slice(earlier.length)])
      .pipe(priceBars(options))
      .subscribe((chain) => {
        scorer.addBars(bars.filter(({ time }) => time < Date.parse(chain.time)));
        scorer.addChain(JSON.parse(JSON.stringify(chain)));
      });
    return scorer.trades();
  }

  test('trades on the first quotes, though it has just traded without any', { tags: 'slow' }, () => {
    const { trades } = scoreTrades(score([snapshot(at('07T20:34'))], at('07T20:20'), { entry: '15:30' }));
    expect(new Set(trades.map(({ time, market }) => market && time.slice(11, 16)))).toEqual(
      new Set(['20:35']),
    );
  });

  test('of default chains scores as the backtest does', { tags: 'slow' }, () => {
    const recorded = score(marketQuotes, at('07T19:00'));
    const tested = lastHours(marketQuotes.slice(2));
    const opened = (own) =>
      own.map(({ time, strike, right, premium, candidate }) => [
        time,
        strike,
        right,
        premium,
        candidate?.side,
      ]);
    expect(opened(recorded)).toEqual(opened(tested));
    const [ours, theirs] = [recorded, tested].map((own) => scoreTrades(own).summary.strategies.fair.rmsRatio);
    expect(Math.abs(ours - theirs)).toBeLessThan(0.02);
  });

  test('with no market quotes scores the model against its rivals', () => {
    const { summary } = scoreTrades(score([], at('07T19:00'), { entry: '14:30', moneyness: 0 }));
    expect([summary.trades, summary.edge, summary.strategies.market]).toEqual([1, undefined, undefined]);
    expect(summary.strategies.har.rmsError).toBeLessThan(1);
  });

  test('with nothing expired has no summary', () => {
    expect(scoreTrades([])).toMatchObject({ summary: null, diagnostics: [{ code: 'too-few-trades' }] });
  });
});

test('an edge of which half comes true has a slope of a half', () => {
  const outcome = (premium, hedgingCost) => ({ premium, hedgingCost, turnover: 1 });
  const made = [-0.4, -0.2, 0.2, 0.1].map((edge, day) => {
    const own = outcome(3 + edge, 3.1 + edge / 2);
    const mid = outcome(3, 3 + edge);
    const outcomes = { fair: own, model: own, plainDelta: own, market: mid, baseline: mid };
    return {
      time: `2025-03-0${day + 3}T15:30:00Z`,
      unit: 2,
      moneyness: 0,
      events: [],
      market: { nights: 1, quality: 'delayed' },
      outcomes,
    };
  });
  const { summary, diagnostics } = scoreTrades(made);
  const { edge, strategies } = summary;
  expect(diagnostics.map(({ code }) => code)).toEqual(['too-few-trades', 'quotes-not-live']);
  expect(edge.fair).toMatchObject({
    meanStated: expect.closeTo(-0.0375, 10),
    meanRealised: expect.closeTo(0.03125, 10),
  });
  expect([edge.fair.slope, ...edge.fair.slopeInterval, strategies.fair.overMarket.hedgeRatio]).toEqual(
    Array(4).fill(expect.closeTo(0.5, 10)),
  );
});

test.each([0, 30])('quotes that are %s minutes late are noticed as such', (minutes) => {
  const stamps = ['04T17:00', '05T16:00', '05T19:00', '06T18:00', '07T17:00'].map(at);
  const late = stamps.map((time) => ({ ...snapshot(time - minutes * MINUTE_MS), time }));
  expect(lagWarning([{ bars, marketQuotes: late }], settings).map(({ remedies }) => remedies)).toEqual(
    minutes > 0 ? [[{ option: 'quoteDelay', value: String(minutes) }]] : [],
  );
});

describe('the weights', () => {
  test('in closed form, other weights give the errors that the pipeline does', () => {
    const fair = { premium: 0.3, model: 0.7, hedge: 1 };
    const samples = samplesOf(options, { bars, marketQuotes }, { from: '2025-03-07' });
    const reweighed = lastHours(
      marketQuotes,
      {},
      { ...options, coefficients: { ...DEFAULT_COEFFICIENTS, fair } },
    );
    expect(samples.map((sample) => errorOf(tradeUnder(sample, fair), 'fair'))).toEqual(
      reweighed
        .filter(({ candidate }) => !candidate)
        .map((trade) => expect.closeTo(errorOf(trade, 'fair'), 2)),
    );
  });

  test('are recovered from many days, and stay near their priors on a few', () => {
    const truth = { premium: 0.2, model: 0.6, hedge: 1 };
    const random = createRandom(1);
    const samples = Array.from({ length: 1200 }, (_, index) => {
      const opinions = {
        market: 0.02,
        disagreement: 0.3 * random.normal(),
        unknownEvents: 0,
        premiumShare: 0.8,
        skew: -0.15,
      };
      const time = formatTime(at('03T15:30') + (index % 400) * 86_400_000);
      const lastPrice = 100 + 2 * random.normal();
      const steps = [{ spot: 100, forward: 100, opinions }];
      const trade = { time, strike: 100, unit: 0.8, outcomes: { fair: {} } };
      const sample = { trade, steps, lastPrice, offset: { premium: 0, hedgingCost: 0 } };
      const hedgingCost = 0.8 * (errorOf(tradeUnder(sample, truth), 'fair') + 0.1 * random.normal());
      const exact = { ...sample, offset: { premium: 0, hedgingCost } };
      const market = tradeUnder(exact, { premium: 0, model: 0, hedge: 0 }).outcomes.fair;
      return { ...exact, trade: { ...trade, outcomes: { fair: {}, market } } };
    });
    const many = fitWeights(samples);
    expect(many.weights).toEqual({
      premium: expect.closeTo(0.2, 1),
      model: expect.closeTo(0.6, 1),
      hedge: expect.closeTo(1, 1),
    });
    expect(mean(many.folds.map(({ weights }) => weights.model))).toBeCloseTo(0.6, 1);
    const few = fitWeights(samples.slice(0, 2));
    expect(Math.abs(few.weights.premium - 0.1)).toBeLessThan(0.03);
    expect(few.diagnostics.map(({ code }) => code)).toEqual(['too-few-trades']);
  });
});
