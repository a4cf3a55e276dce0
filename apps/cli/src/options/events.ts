import { InputError } from '@bellwether/core-math';
import { mayReportEarnings } from '@bellwether/forecast';
import {
  type Bar,
  type Calendar,
  type MarketEvent,
  type SymbolHistory,
  dividendFault,
  isSameSymbol,
  warning,
} from '@bellwether/market';
import { type ReadEventsOptions, readEvents } from '@bellwether/readers';
import { Option } from 'commander';
import { printDiagnostics } from '../output/diagnostics.js';
import { sourceOf } from './source.js';

export interface EventFlags extends Pick<ReadEventsOptions, 'dateOrder' | 'decimal'> {
  readonly events?: string;
}

export function eventsOption(): Option {
  return new Option(
    '--events <file>',
    'dividends, splits, earnings and news, as rows of symbol,kind,time,value',
  );
}

/**
 * The events of `--events`, oldest first, checked against each symbol's bars. Those of other symbols are left out,
 * unless `keepOthers` is set for a server that may meet them later. An event that cannot be a symbol's is refused,
 * unless `onFault` takes it.
 */
export async function loadEvents(
  { events: file, dateOrder, decimal }: EventFlags,
  calendar: ReadEventsOptions['calendar'],
  histories: readonly { readonly symbol: string; readonly bars: readonly Bar[] }[],
  {
    keepOthers = false,
    onFault,
  }: { keepOthers?: boolean; onFault?: (symbol: string, cause: string) => void } = {},
): Promise<MarketEvent[]> {
  if (file === undefined) return [];
  const symbols = keepOthers ? undefined : histories.map(({ symbol }) => symbol);
  const { events, places, diagnostics } = await readEvents(sourceOf(file), {
    calendar,
    symbols,
    dateOrder,
    decimal,
  });
  printDiagnostics(diagnostics, file);
  return events.map((event) => {
    const own = histories.filter(({ symbol }) => isSameSymbol(event.symbol ?? symbol, symbol));
    for (const { symbol, bars } of own) {
      const fault = dividendFault(event, bars);
      if (!fault) continue;
      const cause = `${file}: Bad event at ${places.get(event)}: ${fault}`;
      if (!onFault) throw new InputError(cause);
      onFault(symbol, cause);
    }
    return event.symbol === undefined || own.length !== 1 ? event : { ...event, symbol: own[0].symbol };
  });
}

/** For commands that run through a whole history, where the model's own warning has no chain to go with. */
export function warnOfUnknownEarnings(
  histories: readonly SymbolHistory[],
  events: readonly MarketEvent[],
  calendar: Calendar,
): void {
  const reports = events.filter(({ kind }) => kind === 'earnings');
  const unknown = histories
    .filter(({ symbol, bars }) => mayReportEarnings(symbol, bars, calendar))
    .map(({ symbol }) => symbol)
    .filter((symbol) => !reports.some((report) => isSameSymbol(report.symbol ?? symbol, symbol)));
  if (unknown.length === 0) return;
  const message = `No earnings date is known for ${unknown.join(', ')}, so any report counts as an ordinary night. Give the dates.`;
  printDiagnostics([warning('earnings-unknown', message, { remedies: [{ option: 'events' }] })]);
}
