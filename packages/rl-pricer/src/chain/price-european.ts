import type { LearnedOption, Option } from '../option.js';
import { describeOption } from './describe-option.js';
import { type Summaries, hedgeInFull } from './european-hedges.js';
import { type Learned, europeanPrice, outOfTheMoney, strikeElasticity } from './learned.js';

/** Prices options as if each were held to expiry. A call and a put share their strike's hedge. */
export function priceEuropean(
  learned: Learned,
  options: readonly Option[],
  hedges: Summaries,
): LearnedOption[] {
  const strikes = [...new Set(options.map(({ strike }) => strike))];
  const pathStrikes = strikes.map((strike) => outOfTheMoney(learned.forward, strike).strike);
  const summaries = hedges(pathStrikes);
  const places = new Map(strikes.map((strike, index) => [strike, index]));
  return options.map((option) => {
    const place = places.get(option.strike) ?? 0;
    return describeOption(learned, option, {
      price: europeanPrice(learned, option.right, option.strike),
      earlyExercise: option.exercise === 'american' ? { premium: 0, now: false } : undefined,
      summary: summaries[place],
      elasticity: strikeElasticity(learned, pathStrikes[place]),
      inFull: () => hedgeInFull(learned, pathStrikes[place]),
    });
  });
}
