import { isDeepStrictEqual } from 'node:util';
import { once, variance } from '@bellwether/core-math';
import { type Diagnostic, warning } from '@bellwether/market';
import type { Exposure } from '../risk/exposure.js';
import { shortfallOf } from '../risk/hedge-risk.js';
import { type Portfolio, type Shock, type UnderlyingRisk, sumOf } from '../risk/risk.js';
import { valueOn } from '../risk/value-curve.js';
import { type Moves, dayProfits } from './day-risk.js';
import { dependenceOf } from './dependence.js';
import { dot } from './dot.js';
import { DRAWS, drawsApartFrom, jointDraws } from './draws.js';
import type { PriceLevels } from './returns.js';

/** How the hedging errors of short options correlate on symbols whose returns do not: calm and wild days are shared. */
const ERROR_CORRELATION = 0.2;

export interface Member {
  readonly risk: UnderlyingRisk;
  readonly exposure: Exposure;
  readonly levels: PriceLevels;
}

export interface Reference {
  readonly symbol: string;
  readonly spot: number;
  readonly levels: PriceLevels;
}

/** What the closed sessions say of one member beside the others. */
interface Relation {
  readonly beta: number;
  readonly isBetaKnown: boolean;
  /** With each member before it. Left out if its history is too short to tell. */
  readonly correlations?: readonly number[];
  readonly moves: Moves;
}

function relate(members: readonly Member[], reference?: PriceLevels): Relation[] {
  const levels = members.map((member) => member.levels);
  const all = dependenceOf(levels, reference);
  return all.map(({ beta, isBetaKnown, loadings }, index) => {
    const { symbol } = members[index].risk;
    const joint = jointDraws(symbol, loadings ?? [1]);
    return {
      beta,
      isBetaKnown,
      correlations: loadings && all.slice(0, index).map((other) => dot(loadings, other.loadings ?? [])),
      moves: { joint, own: once(() => drawsApartFrom(`news ${symbol}`, [joint])) },
    };
  });
}

/** `relate`, done again only when a session closes. A stream keeps one for its book. */
export type Relate = typeof relate;

export function keptRelations(): Relate {
  let kept: { readonly basis: unknown; readonly relations: Relation[] } | undefined;
  return (members, reference) => {
    const basis = [members.map(({ risk, levels }) => [risk.symbol, levels]), reference];
    if (!kept || !isDeepStrictEqual(kept.basis, basis))
      kept = { basis, relations: relate(members, reference) };
    return kept.relations;
  };
}

type Related = Member & Relation;

/** A member with too short a history is taken to lose on just the days that the rest do, so its risk adds in full. */
function dayRiskOf(members: readonly Related[]): Pick<Portfolio, 'dayRisk' | 'dayShortfall'> {
  const together = new Float64Array(2 * DRAWS);
  const groups: Float64Array[] = [together];
  for (const { exposure, moves, correlations } of members) {
    const profits = dayProfits(exposure, moves);
    if (correlations) for (let at = 0; at < profits.length; at++) together[at] += profits[at];
    else groups.push(profits);
  }
  return {
    dayRisk: sumOf(groups, (profits) => Math.sqrt(variance(profits))),
    dayShortfall: sumOf(groups, (profits) => shortfallOf(profits.map((profit) => 0 - profit))),
  };
}

/**
 * A hedging error is a bet on the variance to come. Two symbols' squared returns correlate by the square of their
 * returns' correlation, and by more since volatility is shared, for as long as both bets run.
 */
function hedgeRiskOf(members: readonly Related[]): number {
  let joint = 0;
  let apart = 0;
  for (const { risk, exposure, correlations } of members) {
    if (!correlations) apart += risk.hedgeRisk;
    if (!correlations || risk.hedgeRisk === 0) continue;
    joint += risk.hedgeRisk ** 2;
    for (const [index, correlation] of correlations.entries()) {
      const other = members[index];
      if (!other.correlations || other.risk.hedgeRisk === 0) continue;
      const lengths = [exposure.hedging.length, other.exposure.hedging.length];
      joint +=
        2 *
        (ERROR_CORRELATION + (1 - ERROR_CORRELATION) * correlation ** 2) *
        Math.sqrt(Math.min(...lengths) / Math.max(...lengths)) *
        (exposure.hedging.direction * risk.hedgeRisk) *
        (other.exposure.hedging.direction * other.risk.hedgeRisk);
    }
  }
  return Math.sqrt(Math.max(joint, 0)) + apart;
}

function shockProfit({ exposure, beta }: Related, { spot: move }: Shock, index: number): number {
  const { spot, spots, stock, shocks } = exposure;
  const moved = spot * Math.max(1 + beta * move, 0);
  return stock * (moved - spot) + valueOn(spots, shocks[index], moved) - shocks[index].base;
}

function shortHistories(members: readonly Related[]): Diagnostic[] {
  const symbols = members.flatMap(({ risk, isBetaKnown, correlations }) =>
    isBetaKnown && correlations ? [] : risk.symbol,
  );
  return symbols.map((symbol) =>
    warning(
      'short-history',
      `${symbol} shares under five sessions of bars with the reference or the rest of the book. Its beta is partly a guess, and where its correlations are unknown its risk is added in full.`,
      { symbol },
    ),
  );
}

/** The underlyings together, and the beta of each. No figure depends on their order. */
export function portfolioOf(
  given: readonly Member[],
  reference: Reference | undefined,
  shocks: readonly Shock[],
  relations: Relate,
): { portfolio: Portfolio; betas: Map<string, number>; diagnostics: Diagnostic[] } {
  const sorted = given.toSorted((a, b) => (a.risk.symbol < b.risk.symbol ? -1 : 1));
  const members = relations(sorted, reference?.levels).map((relation, index) => ({
    ...sorted[index],
    ...relation,
  }));
  const betaValue = sumOf(members, ({ risk, beta }) => beta * risk.delta * risk.spot);
  return {
    portfolio: {
      reference: reference?.symbol ?? null,
      betaDelta: reference ? betaValue / reference.spot : null,
      betaValue,
      ...dayRiskOf(members),
      hedgeRisk: hedgeRiskOf(members),
      shocks: shocks.map((shock, index) => ({
        ...shock,
        profit: sumOf(members, (member) => shockProfit(member, shock, index)),
      })),
    },
    betas: new Map(members.map(({ risk, beta }) => [risk.symbol, beta])),
    diagnostics: shortHistories(members),
  };
}
