import { type SpeedFigures, barClose, barCloseAgainst, barToQuote, tickToQuote } from '@bellwether/load';
import { type Timing, show, times } from './timing.js';

const costs = ({ processorMs, eventLoopP99Ms, peakMegabytes }: SpeedFigures): string =>
  `processor ${processorMs.toFixed(0)} ms, event loop p99 ${eventLoopP99Ms} ms, peak ${peakMegabytes.toFixed(0)} MB`;

export async function throughServer(numpy: Timing, quantLib: Timing): Promise<void> {
  console.log('Through the server, from the post to the client');
  const ofNumpy = ({ medianMs }: Timing): string =>
    `1/${(numpy.medianMs / medianMs).toFixed(1)} of NumPy's one`;
  const { european, american } = await barToQuote({ bars: 25 });
  show('a bar, 100 European contracts', european, `${ofNumpy(european)}; ${costs(european)}`);
  const [ofEuropean, ofQuantLib] = [european, quantLib].map(({ medianMs }) =>
    times(american.medianMs / medianMs),
  );
  show(
    'a bar, 100 American with a dividend',
    american,
    `${ofEuropean} that, ${ofQuantLib} QuantLib's; ${costs(american)}`,
  );
  const tick = await tickToQuote();
  show('a tick, 100 European contracts', tick, ofNumpy(tick));

  const { oneWorker, twoWorkers, speedUp } = await barClose();
  show('50 symbols at once, one worker', oneWorker, costs(oneWorker));
  show('50 symbols at once, two workers', twoWorkers, costs(twoWorkers));
  console.log(`  Two workers are ${times(speedUp)} as fast as one`);
  if (!process.env.BASELINE) return;
  const { baseline, ours, ratio } = await barCloseAgainst();
  show('the same in the build that BASELINE names', baseline, costs(baseline));
  show('and in this one, in turn with it', ours, `${times(ratio)} its time; ${costs(ours)}`);
}
