import { type Random, createRandom } from '@bellwether/core-math';
import { jumpsOf, leverageOf, volatilityOfVolatilityOf } from '@bellwether/forecast';
import { YEAR_MS } from '@bellwether/market';
import type { Segment } from '@bellwether/rl-pricer';
import type { Fit } from '../episodes/model.js';
import { hedgeShifts } from './hedge-shift.js';
import { addEventMove, addJumps, momentsWith } from './jumps.js';
import { addressesOf, kernel } from './kernel.js';
import { type LeverageSpread, leverageStep, spreadAfter, varianceGain } from './leverage.js';
import { type Mixture, advance, meanVariance } from './mixture.js';
import { NORMAL_OUTCOMES, OUTCOMES } from './outcomes.js';
import { type PlannedSession, wholeVariance } from './schedule.js';
import { stratifiedScores, volFactors } from './vol-of-vol.js';

const OUTCOME_BITS = Math.log2(OUTCOMES);
const LOTTERY_BITS = 12;
/** Past this, one step's log return would leave the range of the kernel's exponential. */
const MAX_DEVIATION = 1;

export interface Simulation {
  readonly fit: Fit;
  readonly mixture: Mixture;
  readonly nightOutcomes: Float32Array;
  readonly count: number;
  readonly seed: number;
}

/** What each path carries from one session to the next. */
interface PathState {
  readonly prices: Float32Array;
  readonly lastingFactors: Float32Array;
  /** What the path's own moves have added to log volatility. The forecast holds the effect of past ones. */
  readonly fasts: Float32Array;
  readonly slows: Float32Array;
  spread: LeverageSpread;
}

/** Keys come from the time and not from a running stream, so a price moves only because the market did. */
function keys(random: Random, label: number | string): [number, number] {
  const stream = random.split(label);
  return [stream.integer(2 ** 32), stream.integer(2 ** 32)];
}

function multiply(values: Float32Array, factors: Float32Array): void {
  for (let path = 0; path < factors.length; path++) values[path] *= factors[path];
}

/** Gives each regime a share of the tickets equal to its chance. */
function fillLottery(room: Float32Array, chances: readonly number[]): void {
  const tickets = new Int32Array(room.buffer, room.byteOffset, room.length);
  chances.reduce((passed, chance, regime) => {
    tickets.fill(regime, Math.round(passed * tickets.length), Math.round((passed + chance) * tickets.length));
    return passed + chance;
  }, 0);
}

/** Gives each path the chances of leaving its episode's two regimes, which saves looking one up at every step. */
function fillLeaveChances(
  even: Float32Array,
  odd: Float32Array,
  drawn: Float32Array,
  { regimes }: Mixture,
): void {
  const own = new Int32Array(drawn.buffer, drawn.byteOffset, drawn.length);
  const chances = Float32Array.from(regimes, ({ leaveChance }) => leaveChance);
  for (let path = 0; path < own.length; path++) {
    even[path] = chances[own[path] & ~1];
    odd[path] = chances[own[path] | 1];
  }
}

/** Writes the prices at each step, and moves `state` on to the last. */
function simulateSession(
  simulation: Simulation,
  { session, steps }: PlannedSession,
  state: PathState,
  paths: Float32Array,
): void {
  const { fit, mixture, count } = simulation;
  const { sessionBars } = fit.volatility;
  const leverage = leverageOf(fit.volatility);
  const jumps = jumpsOf(fit.volatility);
  const withJumps = momentsWith(jumps);
  const random = createRandom(simulation.seed);
  const { exports } = kernel();
  const padded = count + 3;
  const room = kernel().scratch({
    changes: mixture.regimes.length * OUTCOMES,
    evenLeaveChances: padded,
    oddLeaveChances: padded,
    table: 2 ** LOTTERY_BITS,
    regimes: padded,
    drawn: padded,
    factors: padded,
    fasts: padded,
    slows: padded,
    prices: padded,
    nextPrices: padded,
  });
  const at = addressesOf(room);
  const draw = (label: number | string, outcomes: Float32Array, into: number): void => {
    room.table.set(outcomes);
    exports.draw(count, ...keys(random, label), OUTCOME_BITS, at.table, into);
  };

  for (const [index, { changes }] of mixture.regimes.entries()) room.changes.set(changes, index * OUTCOMES);
  const chances = [...(session.open < fit.time ? mixture.now : mixture.atOpen)];
  fillLottery(room.table, chances);
  exports.draw(count, ...keys(random, `episode ${session.date}`), LOTTERY_BITS, at.table, at.regimes);
  fillLeaveChances(room.evenLeaveChances, room.oddLeaveChances, room.regimes.subarray(0, count), mixture);
  const volOfVol = volatilityOfVolatilityOf(fit.volatility).session;
  draw(`level ${session.date}`, volFactors(NORMAL_OUTCOMES, volOfVol), at.factors);
  multiply(room.factors, state.lastingFactors);
  room.fasts.set(state.fasts);
  room.slows.set(state.slows);
  room.prices.set(state.prices);

  // Two rows take turns, and stay in the processor's cache.
  let [prices, next] = [room.prices, room.nextPrices].map((row) => row.subarray(0, count));
  const drawn = room.drawn.subarray(0, count);
  for (const [index, step] of steps.entries()) {
    const { kind, end, variance, news } = step;
    let centre = 0;
    let scale = 1;
    if (kind === 'bar') {
      // Regimes share out the variance among the paths. Its mean is the forecast's.
      const deviation = Math.sqrt(meanVariance(mixture.regimes, chances)) || 1;
      centre = deviation * withJumps.mean;
      scale = 1 / (deviation * Math.sqrt(withJumps.variance));
      advance(mixture.regimes, chances);
      const [keyLow, keyHigh] = keys(random, end);
      exports.imitate(
        count,
        keyLow,
        keyHigh,
        at.changes,
        at.evenLeaveChances,
        at.oddLeaveChances,
        at.regimes,
        at.drawn,
      );
      addJumps(drawn, jumps, deviation, random.split(-end));
    } else {
      draw(end, kind === 'stretch' ? NORMAL_OUTCOMES : simulation.nightOutcomes, at.drawn);
    }
    const { kept, perChange } = leverageStep(leverage, step, sessionBars);
    exports.move(
      count,
      Math.min(Math.sqrt(variance / varianceGain(state.spread)), MAX_DEVIATION),
      centre,
      scale,
      kept.fast,
      perChange.fast,
      kept.slow,
      perChange.slow,
      at.drawn,
      at.factors,
      at.fasts,
      at.slows,
      prices.byteOffset,
      next.byteOffset,
    );
    for (const { event, value } of news)
      addEventMove(next, value, random.split(`${event.kind} ${event.time}`));
    state.spread = spreadAfter(state.spread, { kept, perChange });
    paths.set(next, index * count);
    [prices, next] = [next, prices];
  }

  state.prices.set(prices);
  state.fasts.set(room.fasts.subarray(0, count));
  state.slows.set(room.slows.subarray(0, count));
}

/**
 * Simulates discounted prices relative to spot, a session at a time. They have no drift, so interest changes no path.
 * Each segment must be written once, in order.
 */
export function* simulate(simulation: Simulation, sessions: Iterable<PlannedSession>): Generator<Segment> {
  const { fit, count, seed } = simulation;
  const state: PathState = {
    prices: new Float32Array(count).fill(1),
    lastingFactors: volFactors(
      stratifiedScores(count, seed),
      volatilityOfVolatilityOf(fit.volatility).lasting,
    ),
    fasts: new Float32Array(count),
    slows: new Float32Array(count),
    spread: [0, 0, 0],
  };
  const shiftAfter = hedgeShifts(fit.volatility);
  for (const session of sessions) {
    yield {
      years: session.steps.map(({ end }) => (end - fit.time) / YEAR_MS),
      variances: session.steps.map(wholeVariance),
      hedgeShift: shiftAfter(session.steps),
      write: (relativePrices) => simulateSession(simulation, session, state, relativePrices),
    };
  }
}
