import {
  type Aftermath,
  type FutureStep,
  type SizedNews,
  NIGHT_HORIZON,
  aftermathFactor,
  exposure,
  forecastVariance,
  isOver,
  newsBetween,
  nightLength,
  opensAfterNight,
  sizeNews,
  slotsIn,
} from '@bellwether/forecast';
import { BAR_MS, type Session, breakAt } from '@bellwether/market';
import type { Fit } from '../episodes/model.js';

/**
 * Far sessions take longer steps, which bounds time and memory. A session's step depends on how far off it is and
 * not on the expiry, so every expiry sees the same paths.
 */
const EVERY_BAR_WITHIN_BARS = 800;
const HOURLY_WITHIN_SESSIONS = 30;
const BARS_PER_HOUR = 12;

export interface PlannedStep {
  /** A night or a break, each with the bar after it; one imitated bar; or several bars at once. */
  readonly kind: 'night' | 'break' | 'bar' | 'stretch';
  readonly end: number;
  /** The slots that it covers, and its seasonal weight in average bars. */
  readonly span: number;
  readonly weight: number;
  /** Of its log return, over all paths. The moves of its `news` come on top. */
  readonly variance: number;
  readonly news: readonly SizedNews[];
}

export function wholeVariance({ variance, news }: PlannedStep): number {
  return news.reduce((sum, { value }) => sum + value ** 2, variance);
}

/** What is still to come of one session. */
export interface PlannedSession {
  readonly session: Session;
  readonly steps: readonly PlannedStep[];
}

/** Lays out the steps from the newest bar to `until`, with the variance that each should have. */
export function* planSessions(
  { time, volatility }: Fit,
  forecast: (step: FutureStep) => number,
  until: number,
): Generator<PlannedSession> {
  const { calendar, coefficients, seasonality, sessionBars, nightBars } = volatility;
  const barVariance = forecastVariance(volatility);
  let aftermaths: readonly Aftermath[] = volatility.aftermaths;
  let { bars } = volatility;
  for (let start = time, index = 0; start < until; index++) {
    const session = calendar.nextSession(start);
    const weights = seasonality(session);
    const slots = Math.min(slotsIn(session), (until - session.open) / BAR_MS);
    const farSpan = index < HOURLY_WITHIN_SESSIONS ? BARS_PER_HOUR : slots;
    const longestSpan = index * sessionBars < EVERY_BAR_WITHIN_BARS ? 1 : farSpan;
    const coming = newsBetween(volatility.news, start, session.close);
    aftermaths = aftermaths.filter((aftermath) => !isOver(aftermath, bars));

    const steps: PlannedStep[] = [];
    for (let slot = Math.max((start - session.open) / BAR_MS, 0); slot < slots;) {
      const isNight = slot === 0 && opensAfterNight(session, calendar);
      const pause = breakAt(session, session.open + slot * BAR_MS);
      const wanted = pause ? (pause.end - session.open) / BAR_MS + 1 - slot : longestSpan;
      const span = isNight ? 1 : Math.min(wanted, slots - slot);
      slot += span;
      const end = session.open + slot * BAR_MS;
      const ahead = (bars - volatility.bars + span / 2) / sessionBars + (isNight ? NIGHT_HORIZON : 0);
      const weight = isNight
        ? nightBars * nightLength(volatility, session.open - start)
        : exposure(weights, { slot: slot - 1, span });
      const variance = weight * barVariance(ahead) * aftermathFactor(coefficients, aftermaths, bars, span);
      const news = newsBetween(coming, start, end).map((event) => sizeNews(volatility, event));
      steps.push({
        kind: isNight ? 'night' : pause ? 'break' : longestSpan > 1 ? 'stretch' : 'bar',
        end,
        span,
        weight,
        variance: forecast({ kind: isNight ? 'night' : 'trading', start, end, variance }),
        news,
      });
      [start, bars] = [end, bars + span];
      for (const { event, aftermathScale } of news)
        aftermaths = [...aftermaths, { kind: event.kind, scale: aftermathScale, bars }];
    }
    yield { session, steps };
    start = session.close;
  }
}
