import { type LearnedOption, type Segment, learnSegments } from '@bellwether/rl-pricer';
import { quantLibChain } from './peers.js';
import { show, time, times } from './timing.js';
import { DAYS, STEPS, VOL, givenPaths } from './work.js';

const COUNT = 4000;
const RATE = 0.05;
const DIVIDEND = { day: 3, amount: 0.5 };

/** The lognormal paths as the engine hands over its own, a session at a time, so that each day's end is an exercise date. */
function sessionsOf(): Segment[] {
  const { years, prices } = givenPaths(COUNT);
  const relative = Float32Array.from(prices, (price) => price / prices[0]);
  const steps = STEPS / DAYS;
  return Array.from({ length: DAYS }, (_, day) => ({
    years: years.subarray(1 + day * steps, 1 + (day + 1) * steps),
    variances: new Array<number>(steps).fill(1),
    write: (into) => into.set(relative.subarray((1 + day * steps) * COUNT, (1 + (day + 1) * steps) * COUNT)),
  }));
}

export function americanChain(): void {
  console.log('100 American calls and puts over a dividend, on the same paths');
  const sessions = sessionsOf();
  const options = Array.from({ length: 100 }, (_, index) => ({
    right: index % 2 ? ('put' as const) : ('call' as const),
    strike: 90 + 0.4 * (index >> 1),
    exercise: 'american' as const,
  }));
  const dividends = [{ years: (DIVIDEND.day + 1e-6) / 365, amount: DIVIDEND.amount }];
  const market = { spot: 100, count: COUNT, rate: RATE, dividends, stratified: false };
  const price = (): LearnedOption[] => [...learnSegments(sessions, market)][DAYS - 1].price(options);

  const ours = time(price);
  const quotes = price().map(({ right, strike, price }) => ({ right, strike, price }));
  const peer = quantLibChain({ days: DAYS, vol: VOL, rate: RATE, dividend: DIVIDEND, quotes });
  show(
    'Bellwether',
    ours,
    `error ${peer.ourError.toFixed(4)}, ${times(ours.medianMs / peer.medianMs)} QuantLib's time`,
  );
  show(`QuantLib, ${peer.grid[0]} times by ${peer.grid[1]} spots`, peer, `error ${peer.error.toFixed(4)}`);
}
