import { AFTERMATH_BARS, type Coefficients, NEWS_KINDS, type NewsKind } from '../volatility/coefficients.js';
import { MEAN_SIZE, aftermathFactor, pooledMove, usualDay } from '../volatility/news.js';
import { type Moment, isOrdinaryStep, sum, within } from './walk.js';

type Prior = Coefficients['events'][NewsKind];

export interface NewsSample {
  readonly kind: NewsKind;
  /** The size of its step's move, the variance that the step would have had, and the symbol's usual day. */
  readonly size: number;
  readonly ordinary: number;
  readonly day: number;
  /** For each window after it: variance over what was forecast before it. */
  readonly aftermath: readonly number[];
}

/** A kind that was seen fewer times than this keeps its starting values. */
const MIN_EVENTS = 5;
/** No event's aftermath counts for more than this factor. */
const MAX_FACTOR = 40;
/** The prior on how a move grows with the usual day: nearer in proportion, which is 1, than not at all. */
const ELASTICITY = { mean: 0.75, deviation: 0.3 };

function aftermathOf(moments: readonly Moment[], at: number): number[] {
  const { forecast, before, move } = moments[at];
  const start = before.bars + move.span;
  return AFTERMATH_BARS.map((end, index) => {
    const steps = moments
      .slice(at + 1 + (AFTERMATH_BARS[index - 1] ?? 0), at + 1 + end)
      .filter(isOrdinaryStep);
    const expected = sum(steps, ({ before: { coefficients, aftermaths, bars, sessionBars }, move: step }) => {
      const others = aftermaths.filter((each) => each.bars !== start);
      return (
        step.weight *
        forecast((bars - start) / sessionBars) *
        aftermathFactor(coefficients, others, bars, step.span)
      );
    });
    return Math.min(sum(steps, ({ move: { change = 0 } }) => change ** 2) / expected, MAX_FACTOR);
  });
}

/** Earnings drown whatever comes with them. Other events that coincide cannot be told apart. */
export function newsSamples(moments: readonly Moment[]): NewsSample[] {
  return moments.flatMap(({ move: { news, change }, variance, before }, at) => {
    const event = news.length === 1 ? news[0] : news.find(({ kind }) => kind === 'earnings');
    if (!event || change === undefined) return [];
    const sample = { size: Math.abs(change), ordinary: variance, day: usualDay(before) };
    return { kind: event.kind, ...sample, aftermath: aftermathOf(moments, at) };
  });
}

const deviationOf = ({ ordinary, day }: NewsSample, prior: Pick<Prior, 'move' | 'elasticity'>): number =>
  Math.sqrt(ordinary + pooledMove(prior, day) ** 2);

/** Matches the mean size of the moves, which is what an option at the money pays for. */
function matchMove(samples: readonly NewsSample[], elasticity: number): number {
  let low = 0;
  let high = 0.5;
  while (high - low > 1e-6) {
    const move = (low + high) / 2;
    const excess = sum(
      samples,
      (each) => (each.size - MEAN_SIZE * deviationOf(each, { move, elasticity })) / each.day,
    );
    [low, high] = excess > 0 ? [move, high] : [low, move];
  }
  return low;
}

function fitKind(samples: readonly NewsSample[]): Prior {
  const candidates = Array.from({ length: 11 }, (_, tenths) => {
    const prior = { move: matchMove(samples, tenths / 10), elasticity: tenths / 10 };
    // Student's t with four degrees of freedom.
    const misfit = sum(samples, (each) => {
      const deviation = deviationOf(each, prior);
      return Math.log(deviation) + 2.5 * Math.log1p((each.size / deviation) ** 2 / 2);
    });
    return { prior, loss: misfit + ((prior.elasticity - ELASTICITY.mean) / ELASTICITY.deviation) ** 2 / 2 };
  });
  let ceiling = MAX_FACTOR;
  const aftermath = AFTERMATH_BARS.map((_, index) => {
    const factors = samples.map((each) => each.aftermath[index]).filter(Number.isFinite);
    const factor = (sum(factors, (each) => each) + 1) / (factors.length + 1);
    // A press conference can outdo the first minutes, but once an aftermath is over it stays so.
    if (factor <= 1) ceiling = 1;
    return within(factor, 1, ceiling);
  });
  return { seen: samples.length, ...candidates.reduce((a, b) => (b.loss < a.loss ? b : a)).prior, aftermath };
}

export function fitNews(
  samples: readonly NewsSample[],
  start: Coefficients['events'],
): Coefficients['events'] {
  return Object.fromEntries(
    NEWS_KINDS.map((kind) => {
      const own = samples.filter((sample) => sample.kind === kind);
      return [kind, own.length < MIN_EVENTS ? { ...start[kind], seen: 0 } : fitKind(own)];
    }),
  ) as Coefficients['events'];
}
