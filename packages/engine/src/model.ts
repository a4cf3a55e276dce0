import type { Trainer } from '@bellwether/bdnn';
import type { Bar, Calendar } from '@bellwether/feed';
import { type Episode, fitRunningEpisode } from './episodes/episode.js';
import { type Past, learnPast } from './episodes/past.js';
import { type Day, endOf, newestBar } from './history/day.js';
import { type History, addBars } from './history/history.js';
import { type Settings, parseSettings } from './settings.js';
import { type Volatility, afterDay } from './volatility/volatility.js';
import { warningsFor } from './warnings.js';

export interface ModelOptions {
  readonly symbol: string;
  readonly calendar: Calendar;
  readonly settings?: Partial<Settings>;
  /** From `loadTrainer`. Default: Gauss-Newton. */
  readonly trainer?: Trainer;
}

/** What is known once there is enough history to quote. */
export interface Fit {
  readonly time: number;
  readonly spot: number;
  /** The newest day, whether running or just closed. */
  readonly today: Day;
  readonly past: Past;
  /** Today's episode, while the session is open and has enough bars. */
  readonly running?: Episode;
  /** Up to the newest bar. */
  readonly volatility: Volatility;
}

/** One symbol's state. It never changes, and is a function of its bars and settings alone. */
export interface Model extends ModelOptions {
  readonly settings: Settings;
  /** The end of the newest bar. */
  readonly time?: number;
  /** What a user should know, such as thin history or a suspected split. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly history: History;
  /** @internal */
  readonly fit?: Fit;
}

export function createModel(options: ModelOptions): Model {
  const history = { calendar: options.calendar, days: [] };
  return { ...options, settings: parseSettings(options.settings), warnings: [], history };
}

/** Refits what the history changed: for a new bar, only the running episode. */
export function refit(model: Model, history: History): Model {
  const today = history.days.at(-1);
  if (!today || history === model.history) return model;
  const time = endOf(newestBar(today));
  const isOpen = time < today.session.close;
  const past = learnPast(isOpen ? history.days.slice(0, -1) : history.days, model, model.fit?.past);
  const fit = past && {
    time,
    spot: newestBar(today).close,
    today,
    past,
    running: isOpen ? fitRunningEpisode(today, past.timeOfDay, model.trainer, model.fit?.running) : undefined,
    volatility: isOpen ? afterDay(past.volatility, today, past.days.at(-1), model.calendar) : past.volatility,
  };
  return { ...model, time, history, fit, warnings: warningsFor(history, past, model.settings) };
}

/**
 * The one fold behind batch prices, streams, backtests and restarts. Bars may come in any order and any batches:
 * a repeat replaces, and bars outside the sessions are passed over.
 */
export function observe(model: Model, bars: readonly Bar[]): Model {
  return refit(model, addBars(model.history, bars));
}
