import { type Random, createRandom } from '@bellwether/core-math';
import type { Segment } from '@bellwether/rl-pricer';
import type { Fit } from '../model.js';
import { MAX_LEVERAGE, leverageResponse } from '../volatility/variance-state.js';
import { kernel } from './kernel.js';
import { LASTING_VOL_OF_VOL, SESSION_VOL_OF_VOL, volFactors, stratifiedScores } from './vol-of-vol.js';
import { type Mixture, advance } from './mixture.js';
import { NORMAL_OUTCOMES, OUTCOMES } from './outcomes.js';
import { type PlannedSession, YEAR_MS } from './schedule.js';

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
  readonly leverages: Float32Array;
  readonly lastingFactors: Float32Array;
}

/** Keys come from the time and not from a running stream, so a price moves only because the market did. */
function keys(random: Random, label: number | string): [number, number] {
  const stream = random.split(label);
  return [stream.integer(2 ** 32), stream.integer(2 ** 32)];
}

/** Gives each regime a share of the tickets equal to its chance. */
function fillLottery(room: Float32Array, chances: readonly number[]): void {
  const tickets = new Int32Array(room.buffer, room.byteOffset, room.length);
  chances.reduce((passed, chance, regime) => {
    tickets.fill(regime, Math.round(passed * tickets.length), Math.round((passed + chance) * tickets.length));
    return passed + chance;
  }, 0);
}

/** Returns the prices at each step, in the kernel's memory, and moves `state` on to the last. */
function simulateSession(
  simulation: Simulation,
  { session, steps }: PlannedSession,
  state: PathState,
): Float32Array {
  const { fit, mixture, count } = simulation;
  const { clustering, sessionBars } = fit.volatility;
  const random = createRandom(simulation.seed);
  const { exports } = kernel();
  const padded = count + 3;
  const room = kernel().scratch({
    changes: mixture.regimes.length * OUTCOMES,
    leaveChances: mixture.regimes.length,
    table: 2 ** LOTTERY_BITS,
    regimes: padded,
    drawn: padded,
    factors: padded,
    leverages: padded,
    prices: padded,
    paths: steps.length * count + 3,
  });
  const draw = (label: number | string, outcomes: Float32Array, into: Float32Array): void => {
    room.table.set(outcomes);
    exports.draw(count, ...keys(random, label), OUTCOME_BITS, room.table.byteOffset, into.byteOffset);
  };

  for (const [index, { changes, leaveChance }] of mixture.regimes.entries()) {
    room.changes.set(changes, index * OUTCOMES);
    room.leaveChances[index] = leaveChance;
  }
  let chances = session.open < fit.time ? mixture.now : mixture.atOpen;
  fillLottery(room.table, chances);
  exports.draw(
    count,
    ...keys(random, `episode ${session.date}`),
    LOTTERY_BITS,
    room.table.byteOffset,
    room.regimes.byteOffset,
  );
  draw(`level ${session.date}`, volFactors(NORMAL_OUTCOMES, clustering * SESSION_VOL_OF_VOL), room.factors);
  for (let path = 0; path < count; path++) room.factors[path] *= state.lastingFactors[path];
  room.leverages.set(state.leverages);
  room.prices.set(state.prices);

  let prices = room.prices.byteOffset;
  for (const [index, { kind, end, span, bars, barVariance }] of steps.entries()) {
    let drawnVariance = 1;
    if (kind === 'bar') {
      // Regimes share out the variance among the paths. Its mean is the forecast's.
      drawnVariance =
        chances.reduce((sum, chance, regime) => sum + chance * mixture.regimes[regime].variance, 0) || 1;
      chances = advance(mixture.regimes, chances);
      exports.imitate(
        count,
        ...keys(random, end),
        room.changes.byteOffset,
        room.leaveChances.byteOffset,
        room.regimes.byteOffset,
        room.drawn.byteOffset,
      );
    } else {
      draw(end, kind === 'night' ? simulation.nightOutcomes : NORMAL_OUTCOMES, room.drawn);
    }
    const size = Math.sqrt(bars / drawnVariance);
    const { kept, perChange } = leverageResponse(span, sessionBars);
    const next = room.paths.byteOffset + index * count * Float32Array.BYTES_PER_ELEMENT;
    exports.move(
      count,
      Math.min(size * Math.sqrt(barVariance), MAX_DEVIATION),
      kept,
      clustering * perChange * size,
      MAX_LEVERAGE,
      room.drawn.byteOffset,
      room.factors.byteOffset,
      room.leverages.byteOffset,
      prices,
      next,
    );
    prices = next;
  }

  const paths = room.paths.subarray(0, steps.length * count);
  state.prices.set(paths.subarray(-count));
  state.leverages.set(room.leverages.subarray(0, count));
  return paths;
}

/**
 * Simulates discounted prices relative to spot, a session at a time. They have no drift, so interest changes no path.
 * Each segment must be written once, in order.
 */
export function* simulate(simulation: Simulation, sessions: Iterable<PlannedSession>): Generator<Segment> {
  const { fit, count, seed } = simulation;
  const { clustering } = fit.volatility;
  const state = {
    prices: new Float32Array(count).fill(1),
    leverages: new Float32Array(count).fill(clustering * fit.volatility.state.leverage),
    lastingFactors: volFactors(stratifiedScores(count, seed), clustering * LASTING_VOL_OF_VOL),
  };
  for (const session of sessions) {
    yield {
      years: session.steps.map(({ end }) => (end - fit.time) / YEAR_MS),
      write: (relativePrices) => relativePrices.set(simulateSession(simulation, session, state)),
    };
  }
}
