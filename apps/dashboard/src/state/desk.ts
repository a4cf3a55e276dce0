import type { Client, ConnectionState, ModelView, SymbolInfo, UnderlyingRisk } from '@bellwether/protocol';
import { conditionOf, type Condition } from './condition.js';
import type { Select, Selection } from './selection.js';
import type { Adjust, Settings } from './settings.js';
import type { Book } from './use-book.js';
import type { OpenChain } from './use-chain.js';

/** All that a view is drawn from. */
export interface Desk {
  readonly client: Client;
  readonly connection: ConnectionState;
  readonly symbols: readonly SymbolInfo[];
  /** The selected symbol, its chain, and what the model made of its session. */
  readonly info: SymbolInfo;
  readonly chain: OpenChain;
  readonly model?: ModelView;
  /** Whether that chain is up to date. If not, it carries no advice. */
  readonly current: boolean;
  readonly book: Book;
  readonly selection: Selection;
  readonly select: Select;
  readonly settings: Settings;
  readonly adjust: Adjust;
}

export interface DeskProps {
  readonly desk: Desk;
}

export function infoOn({ symbols, info }: Desk, symbol: string): SymbolInfo {
  return symbols.find((each) => each.symbol === symbol) ?? { ...info, symbol };
}

/** Each underlying of a book has a feed of its own. */
export function conditionOn({ connection }: Desk, { status, feedState }: UnderlyingRisk): Condition {
  return conditionOf(connection, status, feedState);
}
