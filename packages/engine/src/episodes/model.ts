import type { Trainer } from '@bellwether/bdnn';
import {
  type Coefficients,
  type Day,
  type Forecaster,
  type History,
  type Volatility,
  addInputs,
  afterDay,
  emptyHistory,
  endOf,
  newestBar,
  parseCoefficients,
} from '@bellwether/forecast';
import { type Calendar, type Diagnostic, messagesAt } from '@bellwether/market';
import { type Input, asInputs } from '../terms/inputs.js';
import { type Settings, changedSettings, parseSettings } from '../terms/settings.js';
import type { Underlying } from '../terms/underlying.js';
import { type Episode, fitRunningEpisode } from './episode.js';
import type { Imitator } from './imitator.js';
import { diagnoseModel } from './model-diagnostics.js';
import { type Past, learnPast } from './past.js';

export interface ModelOptions {
  readonly symbol: string;
  readonly calendar: Calendar;
  readonly settings?: Partial<Settings>;
  /** From `loadTrainer`. Default: Gauss-Newton. */
  readonly trainer?: Trainer;
  /** The shape of moves. Default: the paper's imitation of the principal investor. */
  readonly imitator?: Imitator;
  /** The size of moves. Default: the built-in forecast. */
  readonly forecaster?: Forecaster;
  /** Of the built-in forecast, the skew and the events, as `bellwether fit` writes them. Default: the shipped ones. */
  readonly coefficients?: Coefficients;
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

/** One symbol's state. It never changes, and is a function of its inputs and options alone. */
export interface Model extends Omit<ModelOptions, 'settings'>, Underlying {
  /** The end of the newest bar. */
  readonly time?: number;
  /** What a user should know, such as thin history or a suspected split. */
  readonly diagnostics: readonly Diagnostic[];
  /** The same, as text. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly fit?: Fit;
  /**
   * The options behind `fit`, which differ from the model's own once someone has changed those.
   * @internal
   */
  readonly fittedWith: Pick<Model, 'calendar' | 'trainer' | 'coefficients'> & {
    readonly settings: Settings;
  };
}

export function createModel(options: ModelOptions): Model {
  const { symbol, calendar, trainer, imitator, forecaster, coefficients } = options;
  const settings = parseSettings(options.settings);
  if (coefficients) parseCoefficients(coefficients);
  return {
    symbol,
    calendar,
    settings,
    trainer,
    imitator,
    forecaster,
    coefficients,
    diagnostics: [],
    warnings: [],
    history: emptyHistory(calendar),
    fittedWith: { calendar, trainer, coefficients, settings: structuredClone(settings) },
  };
}

/**
 * The model itself, or a new one if a caller has changed its options. It is fitted again only if they bear on the fit.
 * Only public functions need this, since the pipeline makes its own models.
 */
export function upToDate(model: Model): Model {
  const { calendar, trainer, coefficients, settings } = model.fittedWith;
  const changed = changedSettings(settings, model.settings);
  const keepsFit =
    model.calendar === calendar &&
    model.trainer === trainer &&
    model.coefficients === coefficients &&
    !changed.includes('episodes') &&
    !changed.includes('fedDays');
  if (keepsFit && changed.length === 0) return model;
  const { time, history, fit, diagnostics, warnings } = model;
  if (keepsFit) return { ...createModel(model), time, history, fit, diagnostics, warnings };
  return observe(createModel(model), {
    bars: history.sessions.flatMap(({ bars }) => bars),
    events: history.events,
  });
}

/** Refits what the history changed: for a new bar, only the running episode. */
export function refit(model: Model, history: History): Model {
  const today = history.days.at(-1);
  if (history === model.history) return model;
  if (!today) return { ...model, time: undefined, history, fit: undefined, diagnostics: [], warnings: [] };
  const time = endOf(newestBar(today));
  const isOpen = time < today.session.close;
  const past = learnPast(
    isOpen ? history.days.slice(0, -1) : history.days,
    history.events,
    model,
    model.fit?.past,
  );
  const fit = past && {
    time,
    spot: newestBar(today).close,
    today,
    past,
    running: isOpen ? fitRunningEpisode(today, past.timeOfDay, model.trainer, model.fit?.running) : undefined,
    volatility: isOpen ? afterDay(past.volatility, today, past.days.at(-1)) : past.volatility,
  };
  const diagnostics = diagnoseModel({ ...model, history }, past);
  return { ...model, time, history, fit, diagnostics, warnings: messagesAt('warning', diagnostics) };
}

/** The pipeline's fold as a plain step: a new model that knows of more bars or events. It has no use for ticks. */
export function observe(model: Model, input: Input): Model {
  const current = upToDate(model);
  return refit(current, addInputs(current.history, asInputs(input), current.symbol));
}
