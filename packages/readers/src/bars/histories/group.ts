import { isSameSymbol } from '@bellwether/market';
import type { Origin } from '../../tables/containers/find-tables.js';
import { hintOf, type NameHint } from './file-names.js';
import { continues, type Piece } from './join.js';

export interface NamedPiece extends Piece, Origin {
  /** The symbol that the file's content names. */
  readonly symbol: string | undefined;
}

export interface Group extends NameHint {
  readonly pieces: NamedPiece[];
}

/**
 * Files by symbol, in the order given. A file's content names its symbol, or else its name does. Files whose names are
 * no tickers, such as jan.csv and feb.csv, are of one symbol if one carries on from the other.
 */
export function groupBySymbol(pieces: readonly NamedPiece[]): Group[] {
  const groups: Group[] = [];
  const groupOf = new Map<NamedPiece, Group>();
  for (const piece of pieces.toSorted((a, b) => a.start - b.start)) {
    const hint =
      piece.symbol === undefined
        ? hintOf(piece.name, piece.isAmongOthers)
        : { symbol: piece.symbol, isTicker: true };
    const group =
      groups.find(({ symbol }) => isSameSymbol(symbol, hint.symbol)) ??
      groups.find(
        ({ isTicker, pieces }) => !isTicker && !hint.isTicker && continues(pieces[pieces.length - 1], piece),
      ) ??
      groups[groups.push({ ...hint, pieces: [] }) - 1];
    group.pieces.push(piece);
    groupOf.set(piece, group);
  }
  const inOrder = new Set(pieces.flatMap((piece) => groupOf.get(piece) ?? []));
  return [...inOrder].map((group) => ({
    ...group,
    pieces: pieces.filter((piece) => groupOf.get(piece) === group),
  }));
}
