import { type Position, formatTime, warning } from '@bellwether/market';
import { type Outlook, type ReadyOutlook, readyOutlook } from '../outlook/outlook.js';
import { presentOf } from '../outlook/present.js';
import { quoteOutlook } from '../quote-chain.js';
import type { Quote } from '../terms/chain.js';
import { diagnosed } from '../terms/result.js';
import { jointHedgeRisk } from './hedge-risk.js';
import { type Holding, holdingsOf } from './holdings.js';
import { type Risk, type UnderlyingRisk, sumOf, sumRisks } from './risk.js';
import { profitsOf } from './shocks.js';

const COIN_DECIMALS = 4;

const keyOf = (
  expiry: string,
  { strike, right, exercise }: Pick<Quote, 'strike' | 'right' | 'exercise'>,
): string => `${expiry} ${strike} ${right} ${exercise}`;

function underlyingRisk(outlook: ReadyOutlook, holdings: readonly Holding[]): UnderlyingRisk {
  const { spot } = presentOf(outlook);
  const contracts = holdings.flatMap(({ option }) => option?.contract ?? []);
  const chain = quoteOutlook(outlook, { expiries: [], contracts });
  const quotes = new Map(chain.quotes.map((quote) => [keyOf(quote.expiry, quote), quote]));
  const legs = holdings.map((holding) => {
    const quote = holding.option && quotes.get(keyOf(formatTime(holding.option.expiry), holding.option));
    return { ...holding, quote, price: quote ? quote.price : spot, delta: quote ? quote.delta : 1 };
  });
  const total = (perShare: (leg: (typeof legs)[number]) => number | null | undefined): number =>
    sumOf(legs, (leg) => leg.shares * (perShare(leg) ?? 0));
  const delta = total((leg) => leg.delta);
  const marked = legs.filter(({ quote }) => typeof quote?.mark === 'number').length;
  const unmarked =
    marked > 0 && marked < contracts.length
      ? [
          warning(
            'unmarked',
            `${contracts.length - marked} of ${contracts.length} options have no mark, and count at our price in the value at the mark.`,
          ),
        ]
      : [];
  const time = formatTime(outlook.fit.time);
  return {
    symbol: chain.symbol,
    time,
    spot,
    spotTime: chain.spotTime ?? time,
    status: chain.status,
    value: total(({ price }) => price),
    markValue: marked > 0 ? total(({ quote, price }) => quote?.mark ?? price) : null,
    delta,
    gamma: total(({ quote }) => quote?.gamma),
    theta: total(({ quote }) => quote?.theta),
    vega: total(({ quote }) => quote?.vega),
    ...jointHedgeRisk(outlook, holdings),
    sharesToTrade: 0 - Number(delta.toFixed(outlook.model.calendar.market === 'crypto' ? COIN_DECIMALS : 0)),
    positions: legs.map(({ symbol, quantity, shares, quote, price, delta: perShare }) => ({
      symbol,
      quantity,
      ...(quote && { contract: { expiry: quote.expiry, strike: quote.strike, right: quote.right } }),
      price,
      value: shares * price,
      delta: shares * perShare,
    })),
    ...profitsOf(outlook, holdings),
    ...diagnosed([...chain.diagnostics, ...unmarked]),
  };
}

/** The risk of the positions on an outlook's symbol. Options take their listed terms. Any others are left out. */
export function riskOf(outlook: Outlook, positions: readonly Position[]): Risk {
  const ready = readyOutlook(outlook);
  const { holdings, leftOut } = holdingsOf(ready, positions);
  return sumRisks([
    { underlyings: ready && holdings.length > 0 ? [underlyingRisk(ready, holdings)] : [], leftOut },
  ]);
}
