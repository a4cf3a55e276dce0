import type { Client, ModelView, SymbolInfo } from '@bellwether/protocol';
import type { JSX } from 'preact';
import { ChainPanel } from '../chain/chain-panel.js';
import { ContractPanel } from '../panels/contract-panel.js';
import { ModelPanel } from '../panels/model-panel.js';
import { SessionPanel } from '../panels/session-panel.js';
import { SmilePanel } from '../panels/smile-panel.js';
import { PositionsPanel } from '../positions/positions-panel.js';
import { useBook } from '../positions/use-book.js';
import type { Select, Selection } from '../state/selection.js';
import type { Desk } from '../state/use-desk.js';

interface Props {
  readonly client: Client;
  readonly info: SymbolInfo;
  readonly symbols: readonly SymbolInfo[];
  readonly desk: Desk;
  readonly model: ModelView | undefined;
  readonly selection: Selection;
  readonly select: Select;
  readonly onSymbol: (symbol: string) => void;
}

/** All that the page shows of one symbol. */
export function Panels({
  client,
  info,
  symbols,
  desk,
  model,
  selection,
  select,
  onSymbol,
}: Props): JSX.Element {
  const book = useBook(client, info);
  const shown = desk.board?.warnings ?? [];
  return (
    <main key={info.symbol}>
      <ChainPanel {...{ client, info, desk, book, selection, select }} />
      <SessionPanel model={model} />
      <ContractPanel {...{ client, info, desk, book, selection, select }} />
      <PositionsPanel {...{ book, info, symbols, shown, onSymbol }} />
      <SmilePanel {...{ desk, info }} />
      <ModelPanel {...{ model, shown }} />
    </main>
  );
}
