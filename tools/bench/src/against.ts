import { execFileSync } from 'node:child_process';
import { loadavg } from 'node:os';
import { timeBars, timeTicks } from '@bellwether/load';
import { SESSION_BARS, bellwetherPath, syntheticBars, withScope, writeBarFile } from '@bellwether/testing';
import { type Timing, show, spreadOf, timingOf } from './timing.js';

const SIZE = { symbols: 1, workers: 1, paths: 4000, bars: 25, historySessions: 25 };
const STARTS = 5;

/** Times the other build and this one in turn, and gives them in that order. */
type Race = (program: string) => Promise<readonly Timing[]>;

function bars(extra: { american?: boolean; marketQuotes?: boolean }): Race {
  const size = { ...SIZE, ...extra };
  return (program) => timeBars({ ...size, program }, { ...size, record: extra.marketQuotes });
}

function ticks(topic: 'quotes' | 'risk', count: number): Race {
  return (program) => timeTicks(count, { ...SIZE, topic, program }, { ...SIZE, topic });
}

const command: Race = (program) =>
  withScope((scope) => {
    const file = writeBarFile(scope, syntheticBars('DEMO', SIZE.historySessions * SESSION_BARS + 6));
    const run = (each: string): number => {
      const started = performance.now();
      execFileSync(process.execPath, [each, 'price', '--bars', file], { stdio: 'ignore' });
      return performance.now() - started;
    };
    const pairs = Array.from({ length: STARTS }, () => [run(program), run(bellwetherPath)]);
    return Promise.resolve([0, 1].map((side) => timingOf(pairs.map((pair) => pair[side]))));
  });

const RACES: Record<string, Race> = {
  'a bar, 100 European contracts': bars({}),
  'a bar, 100 American with a dividend': bars({ american: true }),
  'a bar, European, with quotes and our record': bars({ marketQuotes: true }),
  'a bar, American, with quotes and our record': bars({ american: true, marketQuotes: true }),
  'a tick, 100 European contracts': ticks('quotes', 51),
  'a tick, the risk of 200 American positions': ticks('risk', 15),
  'the price command, from start to end': command,
};

/** Each round starts new servers, and each ratio is taken within a round. */
export async function againstBuild(program: string, rounds: number, only = ''): Promise<void> {
  console.log(`This build against ${program}, at a client`);
  for (const [what, race] of Object.entries(RACES).filter(([name]) => name.includes(only))) {
    const pairs: number[][] = [];
    while (pairs.length < rounds) pairs.push((await race(program)).map(({ medianMs }) => medianMs));
    const [other, ours] = [0, 1].map((side) => timingOf(pairs.map((pair) => pair[side])));
    const ratio = spreadOf(pairs.map((pair) => pair[1] / pair[0]));
    show(what, ours, `${ratio} of its ${other.medianMs.toPrecision(3)} ms; load ${loadavg()[0].toFixed(1)}`);
  }
}
