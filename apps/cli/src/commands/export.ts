import { InputError } from '@bellwether/core-math';
import { plural } from '@bellwether/market';
import type { Command } from 'commander';
import { addStoreOptions, type StoreFlags, withStore } from '../input/store.js';
import { list } from '../options/parse.js';
import { writeExport } from '../output/export.js';

interface ExportFlags extends StoreFlags {
  readonly to: string;
  readonly symbol?: string[];
}

const EXAMPLES = `
Examples:
  bellwether export --data-dir /var/lib/bellwether --to export
  bellwether backtest --bars export/bars --market-quotes export/quotes --events export/events.csv`;

function exportStore(flags: ExportFlags, command: Command): Promise<void> {
  return withStore(flags, command, async (reader) => {
    const all = await reader.symbols();
    const wanted = flags.symbol?.map((symbol) => symbol.normalize());
    const absent = wanted?.find((name) => !all.some(({ symbol }) => symbol === name));
    if (absent !== undefined) throw new InputError(`The store has no symbol ${absent}.`);
    const symbols = all.filter(({ symbol }) => wanted?.includes(symbol) ?? true);
    const { bars, quotes, events } = await writeExport(reader, symbols, flags.to);

    const counts = `${plural(bars, 'bar')}, ${plural(quotes, 'market quote')} and ${plural(events, 'event')}`;
    process.stderr.write(`note: wrote ${counts} of ${plural(symbols.length, 'symbol')} to ${flags.to}\n`);
    const markets = [...new Set(symbols.map(({ market }) => market))].filter((market) => market !== 'nyse');
    if (markets.length > 0)
      process.stderr.write(
        `note: to read them, give --market as the server had it (${markets.join(', ')})\n`,
      );
    if (symbols.some(({ kind }) => kind === 'synthetic'))
      process.stderr.write("warning: the demo's bars and quotes are synthetic\n");
  });
}

export function addExportCommand(program: Command): void {
  addStoreOptions(program.command('export'))
    .description("write a server's bars, market quotes and events as files that price and backtest read")
    .requiredOption('--to <folder>', 'where bars/, quotes/ and events.csv go')
    .option('--symbol <symbols>', 'only these (default: all)', list)
    .addHelpText('after', EXAMPLES)
    .action(exportStore);
}
