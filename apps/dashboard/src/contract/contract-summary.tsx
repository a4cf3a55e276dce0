import type { Quote } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { Facts, type Fact } from '../parts/facts.js';
import type { PricedBoard } from '../state/board.js';
import type { DeskProps } from '../state/desk.js';
import { fixed, percent, premiumDecimals, signed, significant } from '../text/format.js';
import { bestOf, shownEdge } from '../text/market.js';
import { whetherToTrade, whyItDiffers } from './why.js';

function prices(quote: Quote, decimals: number): Fact[] {
  if (!quote.fair) {
    return [
      ['Model', fixed(quote.price, decimals), `± ${fixed(quote.standardError, decimals + 1)}`],
      ['Our bid', fixed(quote.bid, decimals)],
      ['Our ask', fixed(quote.ask, decimals)],
    ];
  }
  return [
    ['Mark', fixed(quote.mark, decimals)],
    ['Edge', signed(shownEdge(quote, decimals), decimals)],
    ['Fair', fixed(quote.fair.price, decimals)],
    ['Model', fixed(quote.price, decimals)],
  ];
}

function greeks(quote: Quote, decimals: number): Fact[] {
  const { delta, gamma, theta, vega, hedgeRisk } = bestOf(quote);
  return [
    ['Delta', fixed(delta, 3)],
    ['Gamma', significant(gamma)],
    ['Theta', fixed(theta, decimals)],
    ['Vega', fixed(vega, decimals + 1)],
    ['Hedge risk', fixed(hedgeRisk, decimals)],
    ['IV', percent(quote.impliedVol)],
  ];
}

interface Props extends DeskProps {
  readonly board: PricedBoard;
  readonly contract: Quote;
}

/** A contract's prices, why they differ, and its greeks. */
export function ContractSummary({ desk, board, contract }: Props): JSX.Element {
  const decimals = premiumDecimals(board.spot);
  return (
    <>
      <Facts large facts={prices(contract, decimals)} />
      <p class="why">
        {whyItDiffers(board, contract)} {desk.current && whetherToTrade(board, contract, desk.info.zone)}
      </p>
      <Facts facts={greeks(contract, decimals)} />
    </>
  );
}
