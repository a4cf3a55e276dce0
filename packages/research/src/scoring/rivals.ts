import { mean } from '@bellwether/core-math';
import { type Day, type Step, opensAfterNight, slotsIn, trailingVariances } from '@bellwether/forecast';
import { BAR_MS, type Calendar, barStarts } from '@bellwether/market';

/** The variance of the log price from now to an expiry, by each of the two simple forecasts that ours must beat. */
export interface RivalVariances {
  /** The baseline's trailing variance, spread over the day as it has been. */
  readonly seasonal: number;
  /** That, at the mean level of the last day, week and month: Corsi, Journal of Financial Econometrics 7(2), 2009. */
  readonly har: number;
}

const SESSIONS = { day: 1, week: 5, month: 20 };
/** The time of day is learned by the half hour. */
const SLOTS_POOLED = 6;

/** A bar's variance at each slot of the session, over the average bar's. */
function timeOfDay(steps: readonly Step[]): (slot: number) => number {
  const pools: { squares: number; bars: number }[] = [];
  for (const { slot, span, change } of steps) {
    const pool = (pools[Math.floor(slot / SLOTS_POOLED)] ??= { squares: 0, bars: 0 });
    pool.squares += change ** 2;
    pool.bars += span;
  }
  const average = levelOf(steps, () => 1);
  const weights = pools.map(({ squares, bars }) => squares / bars / average);
  return (slot) => weights[Math.floor(slot / SLOTS_POOLED)] || 1;
}

/** The variance of an average bar that these steps imply, once the time of day is taken out. */
function levelOf(steps: readonly Step[], weightAt: (slot: number) => number): number {
  let squares = 0;
  let exposure = 0;
  for (const { slot, span, change } of steps) {
    squares += change ** 2;
    exposure += span * weightAt(slot);
  }
  return squares / exposure;
}

/** The rivals' forecasts at `time`, from the days up to then. They know of no events. */
export function rivalVariances(
  days: readonly Day[],
  calendar: Calendar,
  time: number,
): (expiry: number) => RivalVariances {
  const { bar, night } = trailingVariances(days, calendar);
  const recent = days.slice(-SESSIONS.month - 1);
  const sessionSteps = Math.max(...recent.map(({ session }) => slotsIn(session)));
  const steps = recent.flatMap((day) => day.steps).slice(-SESSIONS.month * sessionSteps);
  const weightAt = timeOfDay(steps);
  const levels = Object.values(SESSIONS).map((count) =>
    levelOf(steps.slice(-count * sessionSteps), weightAt),
  );
  const heat = mean(levels) / levelOf(steps, weightAt) || 1;

  return (expiry) => {
    let seasonal = 0;
    for (
      let session = calendar.nextSession(time);
      session.open < expiry;
      session = calendar.nextSession(session.close)
    ) {
      for (const start of barStarts(session).filter((each) => time <= each && each < expiry)) {
        const isNight = start === session.open && opensAfterNight(session, calendar);
        seasonal += isNight ? night : bar * weightAt((start - session.open) / BAR_MS);
      }
    }
    return { seasonal, har: heat * seasonal };
  };
}
