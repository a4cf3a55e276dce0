import { isSameSymbol } from '@bellwether/market';

/** The symbol that a file's name suggests. */
export interface NameHint {
  readonly symbol: string;
  /** Whether it is written as a ticker is, in capitals. Any other word may as well be "part1" or "january". */
  readonly isTicker: boolean;
}

const DATE = /(?<!\d)((19|20)\d\d([-_.]?\d\d){1,2}|\d\d[-_.]\d\d[-_.](19|20)\d\d|(19|20)\d\d)(?!\d)/g;
const EXTENSIONS = /(\.(csv|tsv|txt|dat|json|jsonl|ndjson|gz|zip|parquet|pq|xlsx|xlsm))+$/i;
const TICKER = /^[A-Z][A-Z0-9]{0,11}$/;

/** What tools call a file, a sheet or a folder of anything. */
const GENERIC =
  /^(\d{1,3}[a-z]*|\d{5,}|(part|day|sheet|q|c0)\d+|part|year|month|date|symbol|ticker|bars|data|ohlcv?|prices|snappy)$/i;

const stepsOf = (path: string): string[] => path.split(/[\\/]/).reverse();
const wordsOf = (step: string): string[] => step.split(/[^A-Za-z0-9]+/).filter(Boolean);

/** GME_5min.csv is presumably GME, and so is GME/2021-01-04.csv if it is one of a folder. */
export function hintOf(path: string, isAmongOthers: boolean): NameHint {
  const steps = stepsOf(path).slice(0, isAmongOthers ? undefined : 1);
  const [nearest = []] = steps
    .map((step) =>
      wordsOf(step.replace(EXTENSIONS, '').replace(DATE, '')).filter((word) => !GENERIC.test(word)),
    )
    .filter((words) => words.length > 0);
  const words = isAmongOthers ? nearest : wordsOf(steps[0]);
  const ticker = [...nearest, ...words].find((word) => TICKER.test(word));
  const symbol = ticker ?? words.at(0)?.toUpperCase().slice(0, 12) ?? 'STDIN';
  return { symbol, isTicker: ticker !== undefined && nearest.includes(ticker) };
}

/** Whether a path names a symbol, in one word or two, as BRK.B takes. */
export function namesSymbol(path: string, symbol: string): boolean {
  return stepsOf(path).some((step) => {
    const words = step.replace(EXTENSIONS, '').split(/[^\p{L}\p{M}\d]+/u);
    return words.some((word, at) =>
      [word, word + (words.at(at + 1) ?? '')].some((name) => isSameSymbol(name, symbol)),
    );
  });
}

/** Of the files in a folder, those named for a symbol. A_5m.csv and AA_5m.csv are not, beside AAL_5m.csv. */
export function filesNamedFor(symbol: string, names: string[]): string[] {
  const named = names.filter((name) => namesSymbol(name, symbol));
  const exact = named.filter((name) => isSameSymbol(hintOf(name, true).symbol, symbol));
  return exact.length > 0
    ? named.filter((name) => exact.includes(name) || !hintOf(name, true).isTicker)
    : named;
}

/** Those that may hold a symbol: all, unless some are named for it. */
export function filesOf(symbol: string, names: string[]): string[] {
  const chosen = filesNamedFor(symbol, names);
  return chosen.length > 0 ? chosen : names;
}
