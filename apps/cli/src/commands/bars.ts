import { BAR_MS, type Bar, type Calendar, formatTime, plural } from '@bellwether/market';
import type { Command } from 'commander';
import { type BarFileFlags, barFileOptions, loadBarFile } from '../options/bar-file.js';
import { printCsv } from '../output/csv.js';

const ROWS_PER_WRITE = 1000;

const EXAMPLES = `
Examples:
  bellwether bars export.csv > clean.csv
  bellwether bars export.csv.gz --symbol XYZ --timezone America/Chicago --stamp end
  bellwether bars 2025.zip 2026/ > joined.csv`;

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

function summary(bars: readonly Bar[], calendar: Calendar): string {
  const sessions = new Set(bars.map(({ time }) => calendar.sessionAt(time)));
  const [from, to] = [bars[0].time, bars[bars.length - 1].time + BAR_MS].map(formatTime);
  return `${plural(bars.length, 'bar')} in ${plural(sessions.size, 'session')}, from ${from} to ${to}.`;
}

export function addBarsCommand(program: Command): void {
  const command = program
    .command('bars')
    .description('print a file as it is understood: five-minute bars in regular hours, oldest first')
    .argument('<files...>', 'CSV, JSON, Parquet or .xlsx, perhaps zipped, or folders of them; - is stdin')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: BarFileFlags) => {
      const { bars, calendar } = await loadBarFile(files, flags);
      await printCsv(summary(bars, calendar), csvChunks(bars));
    });
  for (const option of barFileOptions()) command.addOption(option);
}
