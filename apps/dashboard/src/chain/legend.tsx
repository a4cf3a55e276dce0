import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import type { PricedBoard } from '../state/board.js';
import { hasExpired } from '../time.js';
import { isMarked } from './columns.js';

interface Props {
  readonly board: PricedBoard;
  readonly quotes: readonly Quote[];
}

const QUALITIES = { synthetic: 'Synthetic', delayed: 'Delayed', indicative: 'Indicative' };

/** Explains those of the ladder's signs that these quotes can have. */
export function Legend({ board, quotes }: Props): JSX.Element | null {
  const withMarket = quotes.some(isMarked);
  const exerciseNow = quotes.some(
    ({ expiry, earlyExercise }) => earlyExercise?.now && !hasExpired(expiry, board.time),
  );
  if (!withMarket && !exerciseNow) return null;
  return (
    <p class="legend">
      {exerciseNow && <span class="exercise-now">exercise now</span>}
      {withMarket && (
        <>
          {board.marketQuality && <strong>{QUALITIES[board.marketQuality]} market quotes</strong>}
          <span>
            <mark class="cheap">cheap</mark> ask below our bid
          </span>
          <span>
            <mark class="dear">dear</mark> bid above our ask
          </span>
          <span>Edge is a disagreement with the market, and may be our error.</span>
        </>
      )}
    </p>
  );
}
