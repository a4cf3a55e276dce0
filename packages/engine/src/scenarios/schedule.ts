import { BAR_MS, type Calendar, type Session } from '@bellwether/feed';
import type { FutureStep } from '../forecasters/forecaster.js';
import { opensAfterNight, slotsIn } from '../history/day.js';
import type { Fit } from '../model.js';
import { forecastVariance, leverageResponse } from '../volatility/variance-state.js';
import { exposure } from '../volatility/time-of-day.js';

/**
 * Far sessions take longer steps, which bounds time and memory. A session's step depends on how far off it is and
 * not on the expiry, so every expiry sees the same paths.
 */
const EVERY_BAR_WITHIN_BARS = 800;
const HOURLY_WITHIN_SESSIONS = 30;
const BARS_PER_HOUR = 12;

export const YEAR_MS = 365 * 86_400_000;

export interface PlannedStep {
  /** A night, one imitated bar, or several bars at once. */
  readonly kind: 'night' | 'bar' | 'stretch';
  readonly end: number;
  /** The slots that it covers. */
  readonly span: number;
  /** Its variance in average bars, and the variance of an average bar by then. */
  readonly bars: number;
  readonly barVariance: number;
}

/** What is still to come of one session. */
export interface PlannedSession {
  readonly session: Session;
  readonly steps: readonly PlannedStep[];
}

/** Lays out the steps from the newest bar to `until`, with the variance that each should have. */
export function* planSessions(
  { time, volatility }: Fit,
  calendar: Calendar,
  nightBars: number,
  forecast: (step: FutureStep) => number,
  until: number,
): Generator<PlannedSession> {
  const { seasonality, state, clustering, sessionBars } = volatility;
  let barsAhead = 0;
  for (let from = time, index = 0; from < until; index++) {
    const session = calendar.nextSession(from);
    const weights = seasonality(session);
    const slots = Math.min(slotsIn(session), (until - session.open) / BAR_MS);
    const farSpan = index < HOURLY_WITHIN_SESSIONS ? BARS_PER_HOUR : slots;
    const longestSpan = index * sessionBars < EVERY_BAR_WITHIN_BARS ? 1 : farSpan;

    const steps: PlannedStep[] = [];
    for (let slot = Math.max((from - session.open) / BAR_MS, 0); slot < slots;) {
      const isNight = slot === 0 && opensAfterNight(session, calendar);
      const span = isNight ? 1 : Math.min(longestSpan, slots - slot);
      // Past nights were measured against the forecast one session ahead.
      const sessionsAhead = (barsAhead + span / 2) / sessionBars + (isNight ? 1 : 0);
      const start = isNight ? from : session.open + slot * BAR_MS;
      // The paths apply the leverage effect themselves, but a forecaster sees and sets the whole variance.
      const leverage = clustering * state.leverage * leverageResponse(barsAhead, sessionBars).kept;
      slot += span;
      barsAhead += span;
      const end = session.open + slot * BAR_MS;
      const bars = isNight ? nightBars : exposure(weights, { slot: slot - 1, span });
      const barVariance = forecastVariance(state, sessionsAhead, clustering);
      const variance = bars * barVariance * (1 + leverage) ** 2;
      const wanted = forecast({ kind: isNight ? 'night' : 'trading', start, end, variance });
      steps.push({
        kind: isNight ? 'night' : longestSpan > 1 ? 'stretch' : 'bar',
        end,
        span,
        ...(variance > 0
          ? { bars, barVariance: barVariance * (wanted / variance) }
          : { bars: 1, barVariance: wanted }),
      });
    }
    yield { session, steps };
    from = session.close;
  }
}
