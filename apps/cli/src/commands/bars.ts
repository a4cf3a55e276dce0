import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Bar, formatTime } from '@bellwether/feed';
import type { Command } from 'commander';
import { type BarFileFlags, barFileOptions, loadBarFile } from '../options/bar-file.js';

const ROWS_PER_WRITE = 1000;

const EXAMPLES = `
Examples:
  bellwether bars export.csv > clean.csv
  bellwether bars export.csv.gz --symbol XYZ --timezone America/Chicago --stamp end`;

function csvRow({ time, open, high, low, close, volume }: Bar): string {
  return `${formatTime(time)},${open},${high},${low},${close},${volume}\n`;
}

function* csvChunks(bars: readonly Bar[]): Generator<string> {
  yield 'time,open,high,low,close,volume\n';
  for (let first = 0; first < bars.length; first += ROWS_PER_WRITE) {
    const rows = bars.slice(first, first + ROWS_PER_WRITE).map(csvRow);
    yield rows.join('');
  }
}

export function addBarsCommand(program: Command): void {
  const command = program
    .command('bars')
    .description('print a file as it is understood: five-minute bars in regular hours, oldest first')
    .argument('<file>', 'bars as CSV, JSON or JSON Lines, perhaps gzipped; - is stdin')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: BarFileFlags) => {
      const { bars } = await loadBarFile(file, flags);
      await pipeline(Readable.from(csvChunks(bars)), process.stdout, { end: false });
    });
  for (const option of barFileOptions()) command.addOption(option);
}
