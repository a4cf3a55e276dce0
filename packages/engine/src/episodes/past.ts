import type { Trainer } from '@bellwether/bdnn';
import {
  type Coefficients,
  type Day,
  type SlotWeights,
  type Volatility,
  DEFAULT_COEFFICIENTS,
  SESSIONS_KEPT,
  isComplete,
  learnTimeOfDay,
  learnVolatility,
  listNews,
  sameItems,
} from '@bellwether/forecast';
import type { MarketEvent } from '@bellwether/market';
import type { Underlying } from '../terms/underlying.js';
import { type Episode, fitClosedEpisode } from './episode.js';

/** An episode's time of day comes from this many days before it, so it never changes as newer days arrive. */
const LEAD_IN_DAYS = 20;
/** An episode from further back would have lost some of its lead-in from the history. */
const REACH_DAYS = SESSIONS_KEPT - LEAD_IN_DAYS - 1;

/** All that is learned from the closed days. It changes once a session. */
export interface Past {
  readonly days: readonly Day[];
  readonly events: readonly MarketEvent[];
  readonly volatility: Volatility;
  /** Oldest first. */
  readonly episodes: readonly Episode[];
  /** For the day that comes next. */
  readonly timeOfDay: SlotWeights;
}

interface PastOptions extends Underlying {
  readonly trainer?: Trainer;
  readonly coefficients?: Coefficients;
}

function withLeadIn(days: readonly Day[], day: Day): Day[] {
  const index = days.indexOf(day);
  return days.slice(Math.max(index - LEAD_IN_DAYS, 0), index + 1);
}

/** Undefined until a session is complete. Whatever `earlier` learned from the same bars is reused. */
export function learnPast(
  days: readonly Day[],
  events: readonly MarketEvent[],
  { calendar, settings, trainer, coefficients = DEFAULT_COEFFICIENTS }: PastOptions,
  earlier?: Past,
): Past | undefined {
  const sameDays = earlier && sameItems(earlier.days, days);
  if (sameDays && earlier.events === events) return earlier;
  const imitated = days.slice(-REACH_DAYS).filter(isComplete).slice(-settings.episodes);
  if (imitated.length === 0) return undefined;

  const volatility = learnVolatility(days, {
    calendar,
    coefficients,
    news: listNews(events, settings.fedDays),
  });
  if (sameDays) return { ...earlier, events, volatility };
  const episodes = imitated.map((day) => {
    const sources = withLeadIn(days, day);
    const known = earlier?.episodes.find((episode) => episode.day === day);
    if (earlier && known && sameItems(withLeadIn(earlier.days, day), sources)) return known;
    return fitClosedEpisode(day, learnTimeOfDay(sources.slice(0, -1), volatility.sessionBars), trainer);
  });
  return {
    days,
    events,
    volatility,
    episodes,
    timeOfDay: learnTimeOfDay(days.slice(-LEAD_IN_DAYS), volatility.sessionBars),
  };
}
