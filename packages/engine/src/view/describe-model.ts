import { predict } from '@bellwether/bdnn';
import { quantile } from '@bellwether/core-math';
import { type Day, decision } from '@bellwether/forecast';
import { YEAR_MS, formatTime, parseExpiry } from '@bellwether/market';
import type * as wire from '@bellwether/protocol';
import type { Carry } from '@bellwether/rl-pricer';
import { type Episode, scaleSteps } from '../episodes/episode.js';
import { type Fit, type Model, upToDate } from '../episodes/model.js';
import { type Outlook, outlookOf } from '../outlook/outlook.js';
import { checkHorizon } from '../quotes/contracts.js';
import type { Scenarios } from '../scenarios/scenarios.js';
import { carryOf } from '../terms/carry.js';
import type { Diagnosed, Result } from '../terms/result.js';

/** The model's state, as plain JSON. */
export type ModelView = Result<wire.ModelView, Diagnosed>;

type BarView = ModelView['bars'][number];
type FitView = NonNullable<ModelView['fits']>['network'];

const RESPONSE_POINTS = 41;
const FAN_PATHS = 1000;
const FAN_PERCENTILES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** The hidden state whose decisions are the more positive. */
function bullishState({ decisions, vhmn: { smoothed } }: Episode): number {
  const meanDecision = (state: number): number => {
    const weights = decisions.map((_, step) => smoothed[2 * step + state]);
    return (
      decisions.reduce((sum, each, step) => sum + each * weights[step], 0) /
      weights.reduce((sum, weight) => sum + weight)
    );
  };
  return meanDecision(1) > meanDecision(0) ? 1 : 0;
}

function viewBars({ bars, steps }: Day, fit: Fit | undefined, episode: Episode | undefined): BarView[] {
  const scaledSteps = episode ?? (fit && scaleSteps(steps, fit.past.timeOfDay));
  const bullish = episode ? bullishState(episode) : 0;
  return bars.map((bar, index) => {
    const { time, open, high, low, close, volume } = bar;
    const step = index - (bars.length - steps.length);
    return {
      time: formatTime(time),
      open,
      high,
      low,
      close,
      volume,
      decision: decision(bar),
      scaled:
        scaledSteps && step >= 0
          ? { decision: scaledSteps.decisions[step], change: scaledSteps.changes[step] }
          : null,
      bullish: episode && step >= 0 ? episode.vhmn.filtered[2 * step + bullish] : null,
    };
  });
}

function viewResponse({ decisions, network }: Episode): ModelView['response'] {
  const lowest = Math.min(...decisions);
  const highest = Math.max(...decisions);
  return Array.from({ length: highest > lowest ? RESPONSE_POINTS : 1 }, (_, point) => {
    const input = lowest + ((highest - lowest) * point) / (RESPONSE_POINTS - 1);
    const { mean, variance } = predict(network, input);
    return { decision: input, mean, deviation: Math.sqrt(variance) };
  });
}

/** The paths pay nothing out. This share of their price is left once dividends and yield have been paid. */
function shareLeft({ rate, yield: payout, dividends }: Carry, spot: number, ahead: number): number {
  const paid = dividends
    .filter(({ years }) => years <= ahead)
    .reduce((sum, { years, amount }) => sum + amount * Math.exp((payout - rate) * years), 0);
  return Math.max(1 - paid / spot, 0) * Math.exp(-payout * ahead);
}

function viewFan(model: Model, scenarios: Scenarios, fit: Fit, until: number): ModelView['fan'] {
  checkHorizon(until, fit.time);
  const { years, prices } = scenarios.sample(FAN_PATHS, until);
  const carry = carryOf(model, fit.time);
  return Array.from(years, (ahead, step) => {
    const left = shareLeft(carry, fit.spot, ahead);
    const sorted = prices.subarray(step * FAN_PATHS, (step + 1) * FAN_PATHS).sort();
    return {
      time: formatTime(fit.time + Math.round(ahead * YEAR_MS)),
      percentiles: FAN_PERCENTILES.map((share) => left * quantile(sorted, share)),
    };
  });
}

const viewFit = ({ convergence: { converged, iterations } }: { convergence: FitView }): FitView => ({
  converged,
  iterations,
});

/** The newest session as the model sees it, and the fan of paths to the expiry `until`, or else to the next close. */
export function describeOutlook({ model, scenarios }: Outlook, { until }: { until?: string }): ModelView {
  const { symbol, time, calendar, history, fit, warnings, diagnostics } = model;
  const today = history.days.at(-1);
  const closed = fit?.past.episodes ?? [];
  const episode = fit?.running ?? closed.find(({ day }) => day === today);
  const fanEnd = until === undefined ? undefined : parseExpiry(until, calendar);
  return {
    symbol,
    time: time === undefined ? null : formatTime(time),
    zone: calendar.zone,
    bars: today ? viewBars(today, fit, episode) : [],
    response: episode ? viewResponse(episode) : [],
    fits: episode ? { network: viewFit(episode.network), imitation: viewFit(episode.vhmn) } : null,
    episodes: {
      count: closed.length,
      converged: closed.filter(
        ({ network, vhmn }) => network.convergence.converged && vhmn.convergence.converged,
      ).length,
    },
    fan:
      fit && scenarios ? viewFan(model, scenarios, fit, fanEnd ?? calendar.nextSession(fit.time).close) : [],
    warnings,
    diagnostics,
  };
}

/** The newest session's decisions, fits and fan of paths, as JSON. */
export function describeModel(model: Model, options: { until?: string } = {}): ModelView {
  return describeOutlook(outlookOf(upToDate(model)), options);
}
