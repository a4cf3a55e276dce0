// One bar to a 100-contract chain, in a process of its own so that its peak memory is its own.
import { observe, quoteChain } from '@bellwether/engine';
import { time } from './timing.js';
import { EXPIRY, beforeBar, calls } from './work.js';

const { expiry = EXPIRY, ...size } = JSON.parse(process.argv[2]) as {
  paths?: number;
  historyDays?: number;
  expiry?: string;
};
const { model, bar } = beforeBar(size);
const request = {
  expiries: [expiry],
  strikes: calls(100, bar.close).map(({ strike }) => strike),
  rights: ['call'] as const,
};
const timing = time(() => quoteChain(observe(model, [bar]), request), 11);
console.log(JSON.stringify({ ...timing, peakMegabytes: process.resourceUsage().maxRSS / 1000 }));
