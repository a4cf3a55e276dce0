import { memoiseWeakly } from '@bellwether/core-math';
import { type History, toleranceFor, usualRange } from '@bellwether/forecast';
import { BAR_MS } from '@bellwether/market';
import type { Fit, Model } from '../episodes/model.js';
import { isRestruckBetween } from '../terms/carry.js';
import type { Print } from '../terms/inputs.js';

/** A jump is believed once this many prints in a row agree on it, over this long. One bad trade may print in parts. */
const CONFIRMATION = { prints: 3, ms: 1000 };

/** What ticks have shown since the newest bar. */
export interface Tape {
  /** The last believed print of each five minutes, oldest first. They stand in for closes that no bar shows yet. */
  readonly believed: readonly Print[];
  /** The newest prints, if they agree on a price that is too far off to believe yet. */
  readonly doubted?: { readonly first: Print; readonly last: Print; readonly count: number };
}

export const EMPTY_TAPE: Tape = { believed: [] };

const screenOf = memoiseWeakly(({ days }: History) => {
  const bars = days.slice(-2).flatMap((day) => day.bars);
  return { tolerance: toleranceFor(usualRange(bars, bars.length, bars.at(-1))) };
});

/** How far, in logs, a print may stand from the one before. It is the screen's tolerance for the bar to come. */
export function tickTolerance({ history }: Model): number {
  return screenOf(history).tolerance;
}

/** Ticks count in the session that the next bar belongs to, unless the strikes have changed by then. */
function isUsable(model: Model, fit: Fit, { time, price }: Print): boolean {
  const { close } = model.calendar.nextSession(fit.time);
  return (
    price > 0 &&
    price < Infinity &&
    time > fit.time &&
    (time === close || (time < close && model.calendar.sessionAt(time) !== undefined)) &&
    !isRestruckBetween(model, fit.time, time + 1)
  );
}

const slotOf = ({ time }: Print): number => Math.ceil(time / BAR_MS);

function withPrint(tape: Tape, print: Print, close: number, tolerance: number): Tape {
  const last = tape.believed.at(-1);
  if (last && print.time < last.time) return tape;
  // A post that is sent again holds no news, whichever way it points.
  if (last?.time === print.time && last.price === print.price) return tape;
  const isNear = (price: number): boolean => Math.abs(Math.log(print.price / price)) <= tolerance;
  if (!isNear(last?.price ?? close)) {
    if (tape.doubted && print.time <= tape.doubted.last.time) return tape;
    const { first, count } =
      tape.doubted && isNear(tape.doubted.first.price) ? tape.doubted : { first: print, count: 0 };
    if (count + 1 < CONFIRMATION.prints || print.time - first.time < CONFIRMATION.ms)
      return { believed: tape.believed, doubted: { first, last: print, count: count + 1 } };
  }
  return { believed: [...tape.believed.filter((each) => slotOf(each) < slotOf(print)), print] };
}

/** Drops what the model's bars now cover, and screens new ticks. One that comes after a newer one is passed over. */
export function addTicks(tape: Tape, model: Model, ticks: readonly Print[]): Tape {
  const { fit } = model;
  if (!fit) return EMPTY_TAPE;
  const usable = (print: Print): boolean => isUsable(model, fit, print);
  const kept = {
    believed: tape.believed.filter(usable),
    doubted: tape.doubted && usable(tape.doubted.first) ? tape.doubted : undefined,
  };
  return ticks
    .filter(usable)
    .sort((a, b) => a.time - b.time)
    .reduce<Tape>((before, print) => withPrint(before, print, fit.spot, tickTolerance(model)), kept);
}
