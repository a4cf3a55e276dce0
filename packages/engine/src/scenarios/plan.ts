import type { FutureStep } from '@bellwether/forecast';
import type { Fit } from '../episodes/model.js';
import { type PlannedSession, planSessions } from './schedule.js';

/** The sessions up to a time. Whole ones are the same for every expiry, so each is planned once. */
export function plannerOf(
  fit: Fit,
  forecast: () => (step: FutureStep) => number,
): (until: number) => Iterable<PlannedSession> {
  let planned: { sessions: PlannedSession[]; rest: Generator<PlannedSession> } | undefined;

  function sessionAt(index: number): PlannedSession {
    const { sessions, rest } = planned ?? { sessions: [], rest: planSessions(fit, forecast(), Infinity) };
    // A generator that throws is finished, so it is put back only when it succeeds.
    planned = undefined;
    while (sessions.length <= index) sessions.push(rest.next().value as PlannedSession);
    planned = { sessions, rest };
    return sessions[index];
  }

  function* wholeSessions(until: number): Generator<PlannedSession> {
    for (let index = 0, reached = fit.time; reached < until; index++) {
      yield sessionAt(index);
      reached = sessionAt(index).session.close;
    }
  }

  const isClose = (time: number): boolean => fit.volatility.calendar.nextSession(time - 1).close === time;
  return (until) =>
    until === Infinity || isClose(until) ? wholeSessions(until) : planSessions(fit, forecast(), until);
}
