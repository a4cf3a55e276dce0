import type { InputError } from '@bellwether/core-math';
import { isSameSymbol, printable, someOf } from '@bellwether/market';
import { NoRowsError, refusal } from '../../tables/errors.js';

const MAX_SYMBOLS = 100_000;

const shown = (symbol: string): string => printable(symbol.normalize('NFC').slice(0, 32));

export function unclearSymbol(found: readonly string[], wanted: string | undefined): InputError {
  const list = someOf(found.map(shown));
  if (wanted === undefined)
    return refusal(`The file holds several symbols: ${list}. Choose one.`, { option: 'symbol' });
  const remedy = found.length > 1 ? 'Choose one of those' : 'Correct the symbol, or leave it out';
  return new NoRowsError(`The file holds ${list}, but not ${shown(wanted)}. ${remedy}.`, {
    remedies: [{ option: 'symbol' }],
  });
}

/** Picks one symbol's rows out of a file: the wanted one's, or else the only one's. */
export class SymbolFilter {
  private readonly verdicts = new Map<string, boolean>();
  private chosen: string | undefined;

  constructor(private readonly wanted: string | undefined) {}

  accepts(symbol: string): boolean {
    const known = this.verdicts.get(symbol);
    if (known !== undefined) return known;
    const accepted = isSameSymbol(symbol, this.wanted ?? this.chosen ?? symbol);
    if (accepted) this.chosen ??= symbol;
    if (this.verdicts.size < MAX_SYMBOLS) this.verdicts.set(symbol, accepted);
    return accepted;
  }

  /** The symbol of the accepted rows, once all rows have been seen. */
  settle(): string | undefined {
    const hasOthers = [...this.verdicts.values()].includes(false);
    const isUnclear = this.wanted === undefined ? hasOthers : hasOthers && this.chosen === undefined;
    if (isUnclear) throw unclearSymbol([...this.verdicts.keys()].sort(), this.wanted);
    return this.chosen && shown(this.chosen);
  }
}
