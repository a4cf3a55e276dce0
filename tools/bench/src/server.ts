import { type SpeedFigures, barClose, barToQuote, tickToQuote } from '@bellwether/load';
import { numpyCall } from './peers.js';
import { type Timing, show, spreadOf, times, timingOf } from './timing.js';
import { givenPaths } from './work.js';

type Round = Record<'numpy' | 'tick', Timing> & Record<'european' | 'american', SpeedFigures>;

const costs = ({ processorMs, eventLoopP99Ms, peakMegabytes }: SpeedFigures): string =>
  `processor ${processorMs.toFixed(0)} ms, event loop p99 ${eventLoopP99Ms} ms, peak ${peakMegabytes.toFixed(0)} MB`;

/** A shared machine's speed drifts, so NumPy is timed again in each round, and ratios are taken within a round. */
export async function oneSymbol(count: number): Promise<void> {
  console.log('Through the server, from the post to the client');
  const paths = givenPaths(4000);
  const rounds: Round[] = [];
  while (rounds.length < count)
    rounds.push({ ...(await barToQuote({ bars: 25 })), numpy: numpyCall(paths), tick: await tickToQuote() });

  const over = (name: keyof Round): Timing => timingOf(rounds.map((round) => round[name].medianMs));
  const ratio = (above: keyof Round, below: keyof Round): string =>
    spreadOf(rounds.map((round) => round[above].medianMs / round[below].medianMs));
  const processor = (name: 'european' | 'american'): string =>
    `processor ${spreadOf(rounds.map((round) => round[name].processorMs))} ms`;
  show('NumPy, one call', over('numpy'));
  show(
    'a bar, 100 European contracts',
    over('european'),
    `${ratio('numpy', 'european')} x sooner; ${processor('european')}`,
  );
  show(
    'a bar, 100 American with a dividend',
    over('american'),
    `${ratio('american', 'european')} x that; ${processor('american')}`,
  );
  show('a tick, 100 European contracts', over('tick'), `${ratio('numpy', 'tick')} x sooner`);
}

export async function manySymbols(): Promise<void> {
  console.log('Many symbols, from the first post to the last chain');
  const { oneWorker, twoWorkers, speedUp } = await barClose();
  show('50 symbols at once, one worker', oneWorker, costs(oneWorker));
  show('50 symbols at once, two workers', twoWorkers, costs(twoWorkers));
  console.log(`  Two workers are ${times(speedUp)} as fast as one`);
}
