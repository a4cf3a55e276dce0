import type { Quote, SymbolInfo } from '@bellwether/protocol';
import { contractKey, contractLabel, contractSymbol, type Contract } from '../text/contracts.js';
import { grouped } from '../text/format.js';
import { withTrade } from './holdings.js';
import type { Book } from './use-book.js';

/** The book's spelling of each of a symbol's contracts. The server says which one a broker's spelling means. */
export function spellingIn({ risk }: Book, info: SymbolInfo): (contract: Contract) => string {
  const held = risk?.underlyings.find(({ symbol }) => symbol === info.symbol)?.positions ?? [];
  const spellings = new Map(
    held.flatMap(({ symbol, contract }) => (contract ? [[contractKey(contract), symbol]] : [])),
  );
  return (contract) => spellings.get(contractKey(contract)) ?? contractSymbol(contract, info);
}

/** Puts contracts in the book, at the bid or ask that they would hit if the market has one now. No order is sent. */
export function addToBook(book: Book, info: SymbolInfo, quote: Quote, contracts: number): void {
  const symbol = spellingIn(book, info)(quote);
  const market = quote.market?.untradable ? undefined : quote.market;
  const price = (contracts > 0 ? market?.ask : market?.bid) || undefined;
  const size = `${grouped(Math.abs(contracts), 8)} ${contracts > 0 ? 'bought' : 'sold'}`;
  book.edit(`Added ${size} to the book: ${info.symbol} ${contractLabel(quote, info)}`, (holdings) =>
    withTrade(holdings, symbol, contracts, price),
  );
}
