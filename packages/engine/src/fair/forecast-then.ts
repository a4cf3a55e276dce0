import { memoise } from '@bellwether/core-math';
import { type Day, type Volatility, afterDay, endOf, learnVolatility, newestBar } from '@bellwether/forecast';
import type { Past } from '../episodes/past.js';
import { ordinaryVariance } from '../marks/variances.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { type Scenarios, createScenarios } from '../scenarios/scenarios.js';

/** Our forecast as it stood at the end of a bar. Nothing is simulated from it. */
interface Forecast {
  readonly time: number;
  readonly scenarios: Scenarios;
}

const volatilities = new WeakMap<Past, (closedDays: number) => Volatility>();
const forecasts = new WeakMap<Scenarios, (time: number) => Forecast>();

function kept<Key extends object, Value>(store: WeakMap<Key, Value>, key: Key, make: () => Value): Value {
  const value = store.get(key) ?? make();
  store.set(key, value);
  return value;
}

/** What had been learned from the first so many closed days. */
function volatilityAfter(past: Past, closedDays: number): Volatility {
  if (closedDays === past.days.length) return past.volatility;
  const { calendar, coefficients, news } = past.volatility;
  const learn = (count: number): Volatility =>
    learnVolatility(past.days.slice(0, count), { calendar, coefficients, news });
  return kept(volatilities, past, () => memoise(learn))(closedDays);
}

function upTo(day: Day, time: number): Day {
  const bars = day.bars.slice(0, day.bars.findIndex((bar) => endOf(bar) >= time) + 1);
  return { ...day, bars, steps: day.steps.filter(({ bar }) => bar.time <= bars[bars.length - 1].time) };
}

/** At the end of the bar in which `time` falls: quotes from within a bar already know of its move. */
function forecastAt({ model, fit, scenarios }: ReadyOutlook, time: number): Forecast {
  const { days } = model.history;
  const index = days.findIndex((day) => endOf(newestBar(day)) >= time);
  if (index < 1) return { time: fit.time, scenarios };
  const today = upTo(days[index], time);
  const end = endOf(newestBar(today));
  if (end === fit.time) return { time: end, scenarios };
  const volatility =
    end === today.session.close
      ? volatilityAfter(fit.past, index + 1)
      : afterDay(volatilityAfter(fit.past, index), today, days[index - 1]);
  const history = { ...model.history, days: [...days.slice(0, index), today] };
  return {
    time: end,
    scenarios: createScenarios({ ...model, history }, { ...fit, time: end, today, volatility }),
  };
}

/**
 * Our forecast of the variance from `now` to an expiry, over what it was from the time of some quotes. It falls as
 * hours, nights and events pass, and rises if the stock has grown wilder since.
 */
export function varianceSince(outlook: ReadyOutlook, quoted: number, now: number, expiry: number): number {
  const { fit, scenarios } = outlook;
  const left = scenarios.variance(now, expiry);
  if (quoted >= fit.time) return left / scenarios.variance(quoted, expiry) || 1;
  const then = kept(forecasts, scenarios, () => memoise((time: number) => forecastAt(outlook, time)))(quoted);
  const restOfBar = ordinaryVariance(outlook, quoted, expiry) / ordinaryVariance(outlook, then.time, expiry);
  return (
    left / (then.scenarios.variance(then.time, expiry) * restOfBar) || (expiry - now) / (expiry - quoted)
  );
}
