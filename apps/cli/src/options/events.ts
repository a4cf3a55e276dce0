import { InputError } from '@bellwether/core-math';
import {
  type Bar,
  dividendFault,
  isSameSymbol,
  type MarketEvent,
  readEvents,
  type ReadEventsOptions,
} from '@bellwether/feed';
import { Option } from 'commander';
import { sourceOf } from '../input/source.js';
import { printRemarks } from '../output/remarks.js';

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
 * unless `keepOthers` is set for a server that may meet them later.
 */
export async function loadEvents(
  { events: file, dateOrder, decimal }: EventFlags,
  calendar: ReadEventsOptions['calendar'],
  histories: readonly { readonly symbol: string; readonly bars: readonly Bar[] }[],
  { keepOthers = false } = {},
): Promise<MarketEvent[]> {
  if (file === undefined) return [];
  const symbols = keepOthers ? undefined : histories.map(({ symbol }) => symbol);
  const { events, places, ...remarks } = await readEvents(sourceOf(file), {
    calendar,
    symbols,
    dateOrder,
    decimal,
  });
  printRemarks(remarks, file);
  return events.map((event) => {
    const own = histories.filter(({ symbol }) => isSameSymbol(event.symbol ?? symbol, symbol));
    const fault = own.map(({ bars }) => dividendFault(event, bars)).find(Boolean);
    if (fault) throw new InputError(`${file}: Bad event at ${places.get(event)}: ${fault}`);
    return event.symbol === undefined || own.length !== 1 ? event : { ...event, symbol: own[0].symbol };
  });
}
