import { formatTime, isOfCompany, plural } from '@bellwether/market';
import { readEvents } from '@bellwether/readers';
import type { Command } from 'commander';
import { type BarFileFlags, calendarFromFlags, fileOptions } from '../options/bar-file.js';
import { sourceOf } from '../options/source.js';
import { csvText, printCsv } from '../output/csv.js';
import { printDiagnostics } from '../output/diagnostics.js';

const EXAMPLES = `
Examples:
  bellwether events earnings_calendar.csv --symbol XYZ
  bellwether events dividends.csv --symbol XYZ > events.csv`;

async function printEvents(file: string, flags: BarFileFlags): Promise<void> {
  const { symbol: wanted, dateOrder, decimal } = flags;
  const { events, diagnostics } = await readEvents(sourceOf(file), {
    calendar: calendarFromFlags(flags),
    symbols: wanted === undefined ? undefined : [wanted],
    dateOrder,
    decimal,
  });
  printDiagnostics(diagnostics);
  const rows = events.map(({ symbol, kind, time, value }) => {
    const name = symbol ?? (isOfCompany(kind) ? wanted : undefined);
    return `${csvText(name ?? '')},${kind},${formatTime(time)},${value ?? ''}\n`;
  });
  await printCsv(`${plural(events.length, 'event')}.`, ['symbol,kind,time,value\n', ...rows]);
}

export function addEventsCommand(program: Command): void {
  const command = program
    .command('events')
    .description('print a file of dividends, splits, earnings and news as it is understood')
    .argument('<file>', "rows of symbol,kind,time,value, or a vendor's calendar; - is stdin")
    .addHelpText('after', EXAMPLES)
    .action(printEvents);
  for (const option of fileOptions('--symbol')) command.addOption(option);
}
