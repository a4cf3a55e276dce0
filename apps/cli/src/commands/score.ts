import { plural } from '@bellwether/market';
import { type Score, type ScoreRequest, scoreRequestSchema } from '@bellwether/protocol';
import type { Backtest, Description, QuotedBacktest } from '@bellwether/research';
import { type Command, Option } from 'commander';
import { addStoreOptions, type StoreFlags, withStore } from '../input/store.js';
import { decimal, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { printable } from '../output/printable.js';
import { formatTable } from '../output/table.js';

const flagsSchema = scoreRequestSchema.strip();

const EXAMPLES = `
Examples:
  bellwether score --data-dir /var/lib/bellwether
  bellwether score --url http://127.0.0.1:8080 --symbol SPY --from 2026-03-02 --json`;

/** In the backtest's own tables. */
async function describe(result: Score, { right, cost: costBps = 0 }: ScoreRequest): Promise<Description> {
  const research = await import('@bellwether/research');
  // The wire leaves a trade's fields open.
  const backtest = { ...result, right, costBps } as unknown as Backtest & QuotedBacktest;
  if (result.summary?.edge) return research.describeQuotedBacktest(backtest);
  const { name, ...rest } = research.describeBacktest({
    ...backtest,
    right: 'call',
    moneyness: 0,
    sessions: 1,
  });
  const sold = `${plural(backtest.trades.length, 'recorded option')} sold on ${plural(backtest.summary.days, 'day')}`;
  return {
    ...rest,
    name,
    title: `${name}: ${sold} and hedged each quarter hour to expiry, with no market quotes.`,
  };
}

async function score(flags: StoreFlags & { readonly json?: boolean }, command: Command): Promise<void> {
  const request = { ...parseFlags(flagsSchema, flags), trades: true };
  const result = await withStore(flags, command, (reader) => reader.score(request));
  printDiagnostics(result.diagnostics.map((each) => ({ ...each, message: printable(each.message) })));
  if (flags.json) process.stdout.write(`${JSON.stringify(result)}\n`);
  if (flags.json || !result.summary) return;

  const { title, tables, coverage } = await describe(result, request);
  process.stdout.write(
    `${printable([title, ...tables.map((table) => formatTable(table)), coverage].join('\n\n'))}\n`,
  );
}

export function addScoreCommand(program: Command): void {
  addStoreOptions(program.command('score'))
    .description(
      'score the prices and hedges that a server recorded, as backtest would, once they have expired',
    )
    .option('--symbol <symbol>', 'only this one (default: all together)')
    .option('--from <date>', 'the first date on which an option may be sold')
    .option('--to <date>', 'the last date on which an option may expire')
    .option(
      '--sessions <count>',
      'sell the recorded expiries within this many sessions (default: 6)',
      decimal,
    )
    .addOption(
      new Option('--right <right>', 'what is sold (default: whichever is out of the money)').choices([
        'call',
        'put',
      ]),
    )
    .option('--moneyness <z>', 'the strike, in deviations above the forward (default: -1, 0 and 1)', decimal)
    .option('--entry <HH:MM>', 'when options are sold, if there were no market quotes (default: 10:30)')
    .option('--cost <bps>', 'the cost of trading the stock, as for backtest', decimal)
    .option('--fee <money>', 'for one contract, as for backtest', decimal)
    .option('--json', 'print the summary and every trade as JSON')
    .addHelpText('after', EXAMPLES)
    .action(score);
}
