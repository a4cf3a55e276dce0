import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type MarketQuotes, formatTime } from '@bellwether/market';
import { readMarketQuotes } from '@bellwether/readers';
import type { Command } from 'commander';
import { sourceOf } from '../options/source.js';
import { type BarFileFlags, barFileOptions, calendarFromFlags } from '../options/bar-file.js';
import { type MarketQuoteFlags, quotedAtOption, snapshotsFor } from '../options/market-quotes.js';
import { counted, printRemarks } from '../output/remarks.js';

const SHARED_FLAGS = ['--symbol', '--market', '--closures', '--timezone', '--date-order', '--decimal'];

const EXAMPLES = `
Examples:
  bellwether market-quotes spy_quotedata.csv
  bellwether market-quotes calls.csv --quoted-at 2026-03-10T15:30`;

/** Quoted where it must be, and never a formula to a spreadsheet. */
function csvText(text: string): string {
  const inert = text.replace(/^(?=[=+@-])/, "'");
  return /[",]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function* csvChunks(snapshots: readonly MarketQuotes[]): Generator<string> {
  yield 'time,symbol,expiry,strike,right,bid,ask\n';
  for (const { time, symbol = '', quotes } of snapshots) {
    const start = `${formatTime(Math.ceil(time / 1000) * 1000)},${csvText(symbol)}`;
    yield quotes
      .map(
        ({ expiry, strike, right, bid, ask }) =>
          `${start},${formatTime(expiry)},${strike},${right},${bid},${ask}\n`,
      )
      .join('');
  }
}

function summary(snapshots: readonly MarketQuotes[]): string {
  const count = snapshots.reduce((sum, { quotes }) => sum + quotes.length, 0);
  const [from, to] = [snapshots[0], snapshots[snapshots.length - 1]].map(({ time }) => formatTime(time));
  return `${counted(count, 'quote')} in ${counted(snapshots.length, 'snapshot')}, ${from === to ? `at ${to}` : `from ${from} to ${to}`}.`;
}

async function printQuotes(
  file: string,
  flags: BarFileFlags & MarketQuoteFlags,
  command: Command,
): Promise<void> {
  const { symbol, closures } = flags;
  const isImplied = command.getOptionValueSource('market') === 'default' && !closures;
  const calendar = isImplied ? undefined : calendarFromFlags(flags);
  const { snapshots: all, ...remarks } = await readMarketQuotes(sourceOf(file), { ...flags, calendar });
  printRemarks(remarks);
  const snapshots = symbol === undefined ? all : snapshotsFor(all, [{ symbol, bars: [] }]);
  process.stderr.write(`${summary(snapshots)}\n`);
  await pipeline(Readable.from(csvChunks(snapshots)), process.stdout, { end: false });
}

export function addMarketQuotesCommand(program: Command): void {
  const command = program
    .command('market-quotes')
    .description("print a file of the market's option quotes as it is understood")
    .argument(
      '<file>',
      "Cboe's, yfinance's, OptionsDX's, Deribit's, or any table of contract, bid and ask; - is stdin",
    )
    .addOption(quotedAtOption())
    .addHelpText('after', EXAMPLES)
    .action(printQuotes);
  for (const option of barFileOptions().filter(({ long = '' }) => SHARED_FLAGS.includes(long))) {
    command.addOption(option);
  }
}
