import { formatTime, plural, warning } from '@bellwether/market';
import { readPositions } from '@bellwether/readers';
import type { Command } from 'commander';
import { type BarFileFlags, fileOptions, givenCalendar } from '../options/bar-file.js';
import { sourceOf } from '../options/source.js';
import { csvText, printCsv } from '../output/csv.js';
import { printDiagnostics } from '../output/diagnostics.js';

const EXAMPLES = `
Examples:
  bellwether positions statement.csv
  bellwether positions flex.xml > book.csv`;

async function printPositions(file: string, flags: BarFileFlags, command: Command): Promise<void> {
  const { positions, leftOut, heldAt, diagnostics } = await readPositions(sourceOf(file), {
    ...flags,
    calendar: givenCalendar(flags, command),
  });
  printDiagnostics([
    ...diagnostics,
    ...leftOut.map(({ symbol, quantity, reason }) =>
      warning('left-out', `Left out ${quantity} of ${symbol || 'a row with no symbol'}. ${reason}`),
    ),
  ]);
  const held = heldAt === undefined ? '' : `, held at ${formatTime(heldAt)}`;
  await printCsv(`${plural(positions.length, 'position')}${held}.`, [
    'symbol,quantity,entryPrice\n',
    ...positions.map(
      ({ symbol, quantity, entryPrice }) => `${csvText(symbol)},${quantity},${entryPrice ?? ''}\n`,
    ),
  ]);
}

export function addPositionsCommand(program: Command): void {
  const command = program
    .command('positions')
    .description('print a book as it is understood')
    .argument('<file>', "rows of symbol,quantity, or a broker's export; - is stdin")
    .addHelpText('after', EXAMPLES)
    .action(printPositions);
  for (const option of fileOptions()) command.addOption(option);
}
