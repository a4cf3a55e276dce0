import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type { PricedBoard } from '../state/board.js';
import { isMarked, UNTRADABLE } from '../text/market.js';
import { age } from '../text/time.js';

interface Props {
  readonly board: PricedBoard;
  readonly quotes: readonly Quote[];
  readonly zone: string;
}

const QUALITIES = { synthetic: 'Synthetic', delayed: 'Delayed', indicative: 'Indicative' };

/** How old the market's quotes are, and whether any can be traded. */
export function QuoteAge({ board, quotes, zone }: Props): JSX.Element {
  const seen = quotes.flatMap(({ market }) => market ?? []).sort((a, b) => b.time.localeCompare(a.time));
  const newest = seen.at(0);
  if (!newest) return <span>No market quotes for this expiry</span>;
  const kind = board.marketQuality ? `${QUALITIES[board.marketQuality]} market` : 'Market';
  const when = `${kind} quotes seen ${age(newest.time, board.spotTime, zone)}`;
  if (!newest.untradable || seen.some(({ untradable }) => !untradable)) return <span>{when}</span>;
  return (
    <strong class="caution">
      {when}. They carry no advice: {UNTRADABLE[newest.untradable]}.
    </strong>
  );
}

/** Explains those of the ladder's signs that these quotes have. */
export function Legend({ quotes }: Pick<Props, 'quotes'>): JSX.Element {
  const has = (verdict: Quote['verdict']): boolean => quotes.some((quote) => quote.verdict === verdict);
  return (
    <p class="legend">
      <span class="shaded">in the money</span>
      {quotes.some(({ earlyExercise }) => earlyExercise?.now) && (
        <span class="exercise-now">exercise now</span>
      )}
      {has('cheap') && (
        <span>
          <mark class="cheap">cheap</mark> worth buying at default costs
        </span>
      )}
      {has('dear') && (
        <span>
          <mark class="dear">dear</mark> worth selling at default costs
        </span>
      )}
      {quotes.some(({ market }) => market?.untradable) && (
        <span>
          <s>1.23</s> cannot be traded now
        </span>
      )}
      {quotes.some(isMarked) && <span>Mark + edge = fair. An edge may be our error.</span>}
    </p>
  );
}
