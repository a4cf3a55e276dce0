import { memoise, memoiseWeakly } from '@bellwether/core-math';
import { type Day, afterDay, endOf, learnVolatility, newestBar } from '@bellwether/forecast';
import type { Model } from '../episodes/model.js';
import type { Past } from '../episodes/past.js';
import { ordinaryVariance } from '../marks/variances.js';
import type { ReadyOutlook } from '../outlook/outlook.js';
import { type Scenarios, createScenarios } from '../scenarios/scenarios.js';

/** Our forecast as it stood at the end of a bar. Nothing is simulated from it. */
interface Forecast {
  readonly time: number;
  readonly scenarios: Scenarios;
}

/** What had been learned from the first so many closed days. */
const volatilityAfter = memoiseWeakly(({ days, volatility }: Past) => {
  const { calendar, coefficients, news } = volatility;
  return memoise((count: number) =>
    count === days.length
      ? volatility
      : learnVolatility(days.slice(0, count), { calendar, coefficients, news }),
  );
});

function upTo(day: Day, time: number): Day {
  const bars = day.bars.slice(0, day.bars.findIndex((bar) => endOf(bar) >= time) + 1);
  return { ...day, bars, steps: day.steps.filter(({ bar }) => bar.time <= bars[bars.length - 1].time) };
}

/** At the end of the bar in which `time` falls: quotes from within a bar already know of its move. Undefined if that is the newest bar. */
function forecastAt(model: Model, time: number): Forecast | undefined {
  const { fit } = model;
  const { days } = model.history;
  const index = days.findIndex((day) => endOf(newestBar(day)) >= time);
  if (!fit || index < 1) return undefined;
  const today = upTo(days[index], time);
  const end = endOf(newestBar(today));
  if (end === fit.time) return undefined;
  const volatility =
    end === today.session.close
      ? volatilityAfter(fit.past)(index + 1)
      : afterDay(volatilityAfter(fit.past)(index), today, days[index - 1]);
  const history = { ...model.history, days: [...days.slice(0, index), today] };
  return {
    time: end,
    scenarios: createScenarios({ ...model, history }, { ...fit, time: end, today, volatility }),
  };
}

const forecastsOf = memoiseWeakly((model: Model) => memoise((time: number) => forecastAt(model, time)));

/**
 * Our forecast of the variance from `now` to an expiry, over what it was from the time of some quotes. It falls as
 * hours, nights and events pass, and rises if the stock has grown wilder since.
 */
export function varianceSince(outlook: ReadyOutlook, quoted: number, now: number, expiry: number): number {
  const { fit, scenarios } = outlook;
  const left = scenarios.variance(now, expiry);
  if (quoted >= fit.time) return left / scenarios.variance(quoted, expiry) || 1;
  const then = forecastsOf(outlook.model)(quoted) ?? { time: fit.time, scenarios };
  const restOfBar = ordinaryVariance(outlook, quoted, expiry) / ordinaryVariance(outlook, then.time, expiry);
  return (
    left / (then.scenarios.variance(then.time, expiry) * restOfBar) || (expiry - now) / (expiry - quoted)
  );
}
