import { mean, memoiseWeakly } from '@bellwether/core-math';
import type { Episode } from '../episodes/episode.js';
import type { HiddenState, Imitation, Imitator } from '../episodes/imitator.js';
import { meanSquare, outcomesOf, withUnitVariance } from './outcomes.js';
import { blaming } from './plugin-error.js';

/** An episode in one hidden state, as the kernel draws from it. */
export interface Regime extends HiddenState {
  /** With mean 0, rising. Over the whole episode their variance is 1. */
  readonly changes: Float32Array;
  readonly variance: number;
}

export type RegimePair = readonly [Regime, Regime];

/** How far rounding may take a chance outside its bounds, or two from a sum of 1. */
const ROUNDING = 1e-6;

/** Left in, a drift would replay that day's trend as a sure profit. */
function withoutDrift(sample: ArrayLike<number> | undefined): Float64Array {
  if (!sample?.length || !Array.from(sample).every(Number.isFinite))
    throw new Error('it must give `changes`, one or more finite numbers');
  const changes = outcomesOf(sample);
  const drift = mean(changes);
  return changes.map((change) => change - drift);
}

function checkChances([one, other]: readonly [HiddenState, HiddenState]): void {
  const isChance = (chance: number): boolean => chance >= -ROUNDING && chance <= 1 + ROUNDING;
  if (!isChance(one.leaveChance) || !isChance(other.leaveChance))
    throw new Error("each state's `leaveChance` must be from 0 to 1");
  for (const when of ['first', 'mean', 'newest'] as const) {
    if (!(isChance(one.chances[when]) && Math.abs(one.chances[when] + other.chances[when] - 1) <= ROUNDING))
      throw new Error(`the states' \`chances.${when}\` must be from 0 to 1, and sum to 1`);
  }
}

function toRegimes(imitation: Imitation): RegimePair {
  if (!('states' in imitation)) {
    const changes = withUnitVariance(withoutDrift(imitation.changes));
    const regime = { changes, variance: 1, leaveChance: 0, chances: { first: 0.5, mean: 0.5, newest: 0.5 } };
    return [regime, regime];
  }
  const { states } = imitation;
  if ((states.length as number) !== 2) throw new Error('it must give two `states`');
  checkChances(states);
  const outcomes = states.map(({ changes }) => withoutDrift(changes));
  const variance = states.reduce(
    (sum, { chances }, state) => sum + chances.mean * meanSquare(outcomes[state]),
    0,
  );
  const regime = (state: number): Regime => {
    const changes = withUnitVariance(outcomes[state], variance);
    return { ...states[state], changes, variance: meanSquare(changes) };
  };
  return [regime(0), regime(1)];
}

// A closed episode serves every bar for weeks.
const imitated = memoiseWeakly((imitator: Imitator) =>
  memoiseWeakly((episode: Episode) =>
    blaming(`On ${episode.day.session.date}, the imitator`, () =>
      // Sorting a typed array in place is an easy slip, and would spoil the fits.
      toRegimes(
        imitator({ ...episode, changes: episode.changes.slice(), decisions: episode.decisions.slice() }),
      ),
    ),
  ),
);

/** Checks what an imitator makes of an episode, and scales it for the kernel. */
export function regimesOf(episode: Episode, imitator: Imitator): RegimePair {
  return imitated(imitator)(episode);
}
