import type { Score } from '@bellwether/protocol';
import { counted, percent } from '../text/format.js';
import type { Estimate } from './estimate-rows.js';

export type Summary = NonNullable<Score['summary']>;

/** Some estimates, and what can be concluded from the first. */
export interface Finding {
  readonly estimates: readonly Estimate[];
  readonly conclusion: string;
  readonly detail?: string;
}

/** In the order shown. Ours come first. */
const NAMES = {
  fair: 'Fair',
  model: 'Model alone',
  marketLessPremium: 'Market less its usual premium',
  har: 'Black-Scholes on a simple forecast',
  seasonal: 'Black-Scholes by time of day',
};

function edgeConclusion([low, high]: Estimate['interval']): string {
  if (high < 0) return 'The larger the stated edge, the worse it has turned out.';
  if (low <= 0) return 'The record cannot yet show that a larger stated edge earns more.';
  if (high < 1) return 'Part of the stated edge has come true, but less than was stated.';
  return 'The stated edge has come true, as far as the record can tell.';
}

/** With market quotes: how much of the stated edge came true. */
export function edgeFinding({ edge }: Summary): Finding | undefined {
  if (!edge) return undefined;
  const estimates = (['fair', 'model'] as const).map((name) => ({
    name: NAMES[name],
    value: edge[name].slope,
    interval: edge[name].slopeInterval,
  }));
  const { meanStated, meanRealised } = edge.fair;
  const detail = `The mean fair edge was ${percent(meanStated)} of the price at the money as stated, and ${percent(meanRealised)} as it turned out.`;
  return { estimates, conclusion: edgeConclusion(estimates[0].interval), detail };
}

/** What the scan's ideas earned after costs, beside selling every contract. Undefined if it has had none. */
export function earningsFinding({ earned }: Summary): Finding | undefined {
  if (!earned?.scan) return undefined;
  const named = { 'The ideas': earned.scan, 'Selling everything': earned.sellingEverything };
  const estimates = Object.entries(named).flatMap(([name, each]) =>
    each
      ? {
          name: `${name} (${counted(each.trades, 'trade')})`,
          value: each.earned,
          interval: each.earnedInterval,
        }
      : [],
  );
  const [low, high] = earned.scan.earnedInterval;
  const conclusion =
    low > 0 || high < 0
      ? `The ideas have ${low > 0 ? 'made' : 'lost'} money after costs.`
      : 'The record cannot yet show that the ideas make money after costs.';
  return { estimates, conclusion };
}

/** Our error over the market's. With no market quotes, over that of Black-Scholes at recent volatility. */
export function errorFinding({ strategies }: Summary): Finding & { readonly rival: string } {
  const withMarket = 'market' in strategies;
  const rival = withMarket ? 'the market' : 'plain Black-Scholes';
  const estimates = Object.entries(NAMES).flatMap(([key, name]) => {
    const score = key in strategies ? strategies[key] : undefined;
    const ratio = withMarket ? score?.overMarket : score;
    return ratio ? { name, value: ratio.rmsRatio, interval: ratio.rmsRatioInterval } : [];
  });
  const [low, high] = estimates.at(0)?.interval ?? [0, Infinity];
  const conclusion =
    high < 1 || low > 1
      ? `Our error has been ${high < 1 ? 'smaller' : 'larger'} than that of ${rival}.`
      : `The record cannot yet tell our error from that of ${rival}.`;
  return { rival, estimates, conclusion };
}
