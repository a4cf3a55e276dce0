import { memoiseWeakly } from '@bellwether/core-math';
import { type History, addInputs, endOf, sameBars, sameItems } from '@bellwether/forecast';
import { type Model, refit } from '../episodes/model.js';
import { type ReadyOutlook, outlookOf, readyOutlook } from '../outlook/outlook.js';

/** Each holds its simulated paths. */
const MOST_KEPT = 4;

/** All the models of one pipeline share their `fittedWith`, so what is kept under it outlives each bar. */
const keptFor = memoiseWeakly(() => new Map<number, Model>());

function historyUntil({ symbol, history }: Model, time: number): History {
  const sessions = history.sessions.filter(({ session }) => session.close <= time);
  const bars = history.sessions.at(sessions.length)?.bars.filter((bar) => endOf(bar) <= time);
  return addInputs({ ...history, sessions }, { bars, events: history.events }, symbol);
}

function isSameHistory(a: History, b: History): boolean {
  return (
    sameItems(a.events, b.events) &&
    a.sessions.length === b.sessions.length &&
    a.sessions.every(({ bars }, index) => sameBars(bars, b.sessions[index].bars))
  );
}

/** The outlook as it was at an earlier time, from the bars that are still kept. Undefined if it was warming. */
export function outlookThen({ model }: ReadyOutlook, time: number): ReadyOutlook | undefined {
  const history = historyUntil(model, time);
  const kept = keptFor(model.fittedWith);
  const known = kept.get(time);
  const isKnown =
    known &&
    known.imitator === model.imitator &&
    known.forecaster === model.forecaster &&
    isSameHistory(known.history, history);
  const then = isKnown ? known : refit(model, history);
  kept.set(time, then);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  return readyOutlook(outlookOf(then));
}
