import { type MarketQuotes, formatTime, plural } from '@bellwether/market';
import { readMarketQuotes } from '@bellwether/readers';
import type { Command } from 'commander';

import { type BarFileFlags, fileOptions, givenCalendar } from '../options/bar-file.js';
import { type MarketQuoteFlags, quoteFileOptions, snapshotsFor } from '../options/market-quotes.js';
import { sourceOf } from '../options/source.js';
import { csvText, printCsv } from '../output/csv.js';
import { printDiagnostics } from '../output/diagnostics.js';

const EXAMPLES = `
Examples:
  bellwether market-quotes spy_quotedata.csv
  bellwether market-quotes calls.csv --quoted-at 2026-03-10T15:30
  bellwether market-quotes chain.csv --quoted-at 2026-03-10 --quoted-expiry 2026-03-20`;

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
  return `${plural(count, 'quote')} in ${plural(snapshots.length, 'snapshot')}, ${from === to ? `at ${to}` : `from ${from} to ${to}`}.`;
}

async function printQuotes(
  file: string,
  flags: BarFileFlags & MarketQuoteFlags,
  command: Command,
): Promise<void> {
  const { symbol } = flags;
  const calendar = givenCalendar(flags, command);
  const { snapshots: all, diagnostics } = await readMarketQuotes(sourceOf(file), { ...flags, calendar });
  printDiagnostics(diagnostics);
  const snapshots = symbol === undefined ? all : snapshotsFor(all, [{ symbol, bars: [] }]);
  await printCsv(summary(snapshots), csvChunks(snapshots));
}

export function addMarketQuotesCommand(program: Command): void {
  const command = program
    .command('market-quotes')
    .description("print a file of the market's option quotes as it is understood")
    .argument('<file>', "a vendor's chain, or any table of contract, bid and ask; - is stdin")

    .addHelpText('after', EXAMPLES)
    .action(printQuotes);
  for (const option of [...quoteFileOptions(), ...fileOptions('--symbol', '--timezone')])
    command.addOption(option);
}
