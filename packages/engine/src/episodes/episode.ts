import { type Posterior, type Trainer, fitNetwork, updateNetwork } from '@bellwether/bdnn';
import {
  type Day,
  type SlotWeights,
  type Step,
  MIN_STEPS,
  exposure,
  sameBars,
  winsorise,
} from '@bellwether/forecast';
import { type Sequences, type VhmnFit, createQuantiser, fitVhmn, updateVhmn } from '@bellwether/vhmn';

/** The paper's K and L. */
const BINS = 30;

/** One session's trading, and the paper's two fits to it. An imitator reads it, and must not change it. */
export interface Episode {
  readonly day: Day;
  /** Each step's signed money flow and log return, with intraday seasonality divided out. */
  readonly decisions: Float64Array;
  readonly changes: Float64Array;
  /** The steps' opening prices and decisions, in bins. */
  readonly sequences: Sequences;
  /** The price change that a decision causes. */
  readonly network: Posterior;
  /** The run of decisions. */
  readonly vhmn: VhmnFit;
  /**
   * What was divided out, lest the forecast count it twice.
   * @internal
   */
  readonly timeOfDay: SlotWeights;
}

function quantise(values: Float64Array): Int32Array {
  const quantiser = createQuantiser(values, BINS);
  return Int32Array.from(values, (value) => quantiser.bin(value));
}

/** Money flow grows in step with variance, and a price change with its root. Jumps are simulated apart, so they are pulled in. */
export function scaleSteps(
  steps: readonly Step[],
  timeOfDay: SlotWeights,
): Pick<Episode, 'decisions' | 'changes'> {
  return {
    decisions: Float64Array.from(steps, (step) => step.decision / exposure(timeOfDay, step)),
    changes: winsorise(steps.map((step) => step.change / Math.sqrt(exposure(timeOfDay, step)))),
  };
}

function fitSteps(
  day: Day,
  count: number,
  timeOfDay: SlotWeights,
  trainer?: Trainer,
  warm?: Episode,
): Episode {
  const steps = day.steps.slice(0, count);
  const { decisions, changes } = scaleSteps(steps, timeOfDay);
  const data = { inputs: decisions, targets: changes };
  const sequences = {
    visible: quantise(Float64Array.from(steps, ({ bar }) => bar.open)),
    observed: quantise(decisions),
  };
  return {
    day,
    timeOfDay,
    decisions,
    changes,
    sequences,
    network: warm ? updateNetwork(warm.network, data, { trainer }) : fitNetwork(data, { trainer }),
    vhmn: warm
      ? updateVhmn(warm.vhmn, sequences)
      : fitVhmn(sequences, { visibleStates: BINS, observations: BINS }),
  };
}

/** A closed day is fitted afresh, so its fit does not depend on how its bars arrived. */
export function fitClosedEpisode(day: Day, timeOfDay: SlotWeights, trainer?: Trainer): Episode {
  return fitSteps(day, day.steps.length, timeOfDay, trainer);
}

/**
 * The running day is fitted at its first few steps and then updated bar by bar. A batch, or a correction to an
 * earlier bar, replays the same updates, so the result is a function of the bars alone.
 */
export function fitRunningEpisode(
  day: Day,
  timeOfDay: SlotWeights,
  trainer?: Trainer,
  earlier?: Episode,
): Episode | undefined {
  const onlyGrew =
    earlier?.timeOfDay === timeOfDay &&
    sameBars(earlier.day.bars, day.bars.slice(0, earlier.day.bars.length));
  let episode = onlyGrew ? earlier : undefined;
  for (let count = episode ? episode.changes.length + 1 : MIN_STEPS; count <= day.steps.length; count++) {
    episode = fitSteps(day, count, timeOfDay, trainer, episode);
  }
  return episode;
}
