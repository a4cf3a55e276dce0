import type { Quote } from '@bellwether/protocol';
import type { PricedBoard } from '../state/board.js';
import { fixed, percent, premiumDecimals } from '../text/format.js';
import { shownEdge, UNTRADABLE } from '../text/market.js';
import { age } from '../text/time.js';

type Fair = NonNullable<Quote['fair']>;

/** The model's figure beside the market's, if both are known and they lean the way that the edge does. */
function evidence(
  board: PricedBoard,
  quote: Quote,
  field: 'impliedVol' | 'eventMove',
  above: boolean,
): string {
  const comparison = board.comparisons?.find(({ expiry }) => expiry === quote.expiry);
  const ours = comparison?.model[field];
  const theirs = comparison?.market[field];
  if (!ours || !theirs || ours > theirs !== above) return '';
  return `: ${percent(ours)} against its ${percent(theirs)}`;
}

function cause(board: PricedBoard, quote: Quote, { reason, edge }: Fair): string {
  const above = edge > 0;
  const more = above ? 'more' : 'less';
  switch (reason) {
    case 'premium':
      return "only because of the market's usual premium, which is pay for bearing crashes";
    case 'volatility':
      return `mostly because the model expects ${more} volatility than the market${evidence(board, quote, 'impliedVol', above)}`;
    case 'skew':
      return `mostly because of skew: beside strikes at the money, the model gives this one ${more} weight than the market`;
    case 'event':
      return `mostly because the model expects ${more} from the events before expiry than the market${evidence(board, quote, 'eventMove', above)}`;
  }
}

/** Why a contract's fair price differs from the market's, in a sentence. */
export function whyItDiffers(board: PricedBoard, quote: Quote): string {
  const decimals = premiumDecimals(board.spot);
  const edge = shownEdge(quote, decimals);
  if (!quote.fair || edge === undefined) {
    const why = quote.mark === undefined ? 'There are no market quotes' : 'The market says too little here';
    return `${why} to compare with, so this is the model's price alone.`;
  }
  if (edge === 0) return 'The fair price agrees with the mark.';
  const gap = `${fixed(Math.abs(edge), decimals)} ${edge > 0 ? 'above' : 'below'}`;
  return `Fair is ${gap} the mark, ${cause(board, quote, quote.fair)}.`;
}

/** Whether the market's bid or ask is one to act on. */
export function whetherToTrade({ spotTime }: PricedBoard, quote: Quote, zone: string): string | undefined {
  const { market, fair, verdict } = quote;
  if (!market || !fair) return undefined;
  if (market.untradable) {
    return `The bid and ask, seen ${age(market.time, spotTime, zone)}, carry no advice: ${UNTRADABLE[market.untradable]}.`;
  }
  if (!verdict) return 'At default costs, neither the bid nor the ask pays for its risk.';
  return `At default costs, ${verdict === 'cheap' ? 'buying at the ask' : 'selling at the bid'} pays for its risk.`;
}
