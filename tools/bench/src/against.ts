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

const RACES: Record<string, readonly [what: string, race: Race]> = {
  european: ['a bar, 100 European contracts', bars({})],
  american: ['a bar, 100 American with a dividend', bars({ american: true })],
  fair: ['a bar, European, with quotes and our record', bars({ marketQuotes: true })],
  'american-fair': ['the same, American', bars({ american: true, marketQuotes: true })],
  tick: ['a tick, 100 European contracts', ticks('quotes', 51)],
  risk: ['a tick, the risk of 200 American positions', ticks('risk', 15)],
  command: ['the price command, from start to end', command],
};

/** The races against another build, by name. Each round starts new servers, and each ratio is taken within a round. */
export function racesAgainst(program: string, rounds: number): Record<string, () => Promise<void>> {
  async function run(what: string, race: Race): Promise<void> {
    const pairs: number[][] = [];
    while (pairs.length < rounds) pairs.push((await race(program)).map(({ medianMs }) => medianMs));
    const [other, ours] = [0, 1].map((side) => timingOf(pairs.map((pair) => pair[side])));
    const ratio = spreadOf(pairs.map((pair) => pair[1] / pair[0]));
    show(
      what,
      ours,
      `${ratio} of its ${Number(other.medianMs.toPrecision(3))} ms; load ${loadavg()[0].toFixed(1)}`,
    );
  }
  return Object.fromEntries(
    Object.entries(RACES).map(([name, [what, race]]) => [name, () => run(what, race)]),
  );
}
