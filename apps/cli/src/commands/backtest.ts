import { type PluginNames, InputError, loadPlugins, settingsSchema } from '@bellwether/engine';
import type { Diagnostic } from '@bellwether/market';
import type { Description } from '@bellwether/research';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadHistories } from '../options/bar-file.js';
import { type EventFlags, eventsOption, loadEvents, warnOfUnknownEarnings } from '../options/events.js';
import { type MarketQuoteFlags, loadMarketQuotes, marketQuoteOptions } from '../options/market-quotes.js';
import { modelOptions } from '../options/model.js';
import { dateRange, decimal, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { showProgress } from '../output/progress.js';
import { formatTable } from '../output/table.js';
import { writeReport } from '../output/write-report.js';

interface BacktestFlags extends BarFileFlags, EventFlags, MarketQuoteFlags, PluginNames {
  readonly bars: string[];
  readonly report?: string;
  readonly json?: boolean;
}

const DEVIATIONS = 'must be from -5 to 5: it counts standard deviations from spot, and 0 is at the money';

const termsSchema = z
  .object({
    right: z.enum(['call', 'put']),
    moneyness: z.number().min(-5, DEVIATIONS).max(5, DEVIATIONS),
    sessions: z.int().min(1).max(60),
    entry: z
      .string()
      .regex(/^([01]\d|2[0-3]):[0-5][05]$/, 'must be the end of a five-minute bar, such as 10:30'),
    ...dateRange,
    cost: z.number().min(0).max(1000),
    fee: z.number().min(0).max(1e6),
  })
  .partial();

const EXAMPLES = `
Examples:
  bellwether backtest --bars XYZ.csv --sessions 1
  bellwether backtest --bars XYZ.csv --sessions 5 --from 2026-01-05 --cost 1 --report backtest.html
  bellwether backtest --bars bars/ --events events.csv --sessions 5 --right put --moneyness -1
  bellwether backtest --bars bars/ --market-quotes quotes/ --events events.csv --rate 0.04 --sessions 6`;

/** Market quotes have other defaults, since they say which contracts there were. */
const ON_BARS_ALONE = { right: 'call', moneyness: 0, sessions: 1, entry: '10:30' } as const;

async function print(
  flags: BacktestFlags,
  result: { readonly diagnostics: readonly Diagnostic[] },
  { title, tables, coverage }: Description,
  render: () => string,
): Promise<void> {
  printDiagnostics(result.diagnostics);
  const text = [title, ...tables.map((table) => formatTable(table)), coverage].join('\n\n');
  process.stdout.write(`${flags.json ? JSON.stringify(result) : text}\n`);
  if (flags.report !== undefined) await writeReport(flags.report, render());
}

async function runBacktest(flags: BacktestFlags): Promise<void> {
  const { cost: costBps, ...terms } = parseFlags(termsSchema, flags);
  const hasQuotes = flags.marketQuotes !== undefined;
  if (hasQuotes && terms.entry !== undefined)
    throw new InputError('--entry has no use with --market-quotes: trades open at the snapshots.');
  if (!hasQuotes && terms.fee !== undefined)
    throw new InputError('--fee has no use without --market-quotes.');
  const settings = parseFlags(settingsSchema, flags);
  const { calendar, histories } = await loadHistories(flags.bars, flags);
  const events = await loadEvents(flags, calendar, histories);
  const marketQuotes = await loadMarketQuotes(flags, calendar, histories);
  // A trade that ends on the day that it began seldom meets a report.
  if (hasQuotes || (terms.sessions ?? 1) > 1) warnOfUnknownEarnings(histories, events, calendar);
  const research = await import('@bellwether/research');
  const { market = 'nyse', closures, trainer, imitator, forecaster } = flags;
  // The workers load them too, but only after the trades are planned.
  await loadPlugins({ imitator, forecaster });
  const setup = { histories, events, market, closures, settings, trainer, imitator, forecaster };

  if (hasQuotes) {
    const result = await research.backtestQuotes({
      ...setup,
      marketQuotes,
      terms: { ...terms, costBps },
      onProgress: showProgress('symbols'),
    });
    return print(flags, result, research.describeQuotedBacktest(result), () =>
      research.renderQuotedBacktest(result),
    );
  }
  const result = await research.backtest({
    ...setup,
    ...ON_BARS_ALONE,
    ...terms,
    costBps: costBps ?? 0,
    onProgress: showProgress('trades'),
  });
  return print(flags, result, research.describeBacktest(result), () => research.renderBacktest(result));
}

export function addBacktestCommand(program: Command): void {
  const command = program
    .command('backtest')
    .description('sell and hedge options through history, beside the market, Black-Scholes and other rivals')
    .addOption(barsOption())
    .option(
      '--sessions <count>',
      'hold each option to the close of this many sessions (default: 1); with quotes, sell every listed expiry up to then (default: the next three, within 6)',
      decimal,
    )
    .addOption(
      new Option(
        '--right <right>',
        'what is sold (default: call; with quotes, whichever is out of the money)',
      ).choices(['call', 'put']),
    )
    .option(
      '--moneyness <z>',
      "the strike, in the baseline's deviations above spot (default: 0); with quotes, in the market's (default: -1, 0 and 1)",
      decimal,
    )
    .addOption(eventsOption())
    .option('--entry <HH:MM>', "when each option is sold, in the market's zone (default: 10:30)")
    .option(
      '--from <date>',
      'the first date on which an option may be sold (default: the 22nd session, or the first quotes)',
    )
    .option('--to <date>', 'the last date on which an option may expire')
    .option(
      '--cost <bps>',
      'the cost of trading the stock, in basis points; hedges then use a band (default: 0, but 1 in what quotes would have earned)',
      decimal,
    )
    .option('--fee <money>', 'for one contract, in what quotes would have earned (default: 0.65)', decimal)
    .option('--report <file.html>', 'also write a page of charts')
    .option('--json', 'print the summary and every trade as JSON')
    .addHelpText('after', EXAMPLES)
    .action(runBacktest);
  const unused = ['--impact', '--shares'];
  for (const option of [
    ...marketQuoteOptions(),
    ...barFileOptions(),
    ...modelOptions().filter(({ long = '' }) => !unused.includes(long)),
  ])
    command.addOption(option);
}
