import { type PluginNames, loadPlugins, settingsSchema } from '@bellwether/engine';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadHistories } from '../options/bar-file.js';
import { type EventFlags, eventsOption, loadEvents, warnOfUnknownEarnings } from '../options/events.js';
import { modelOptions } from '../options/model.js';
import { dateRange, decimal, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { showProgress } from '../output/progress.js';
import { formatTable } from '../output/table.js';
import { writeReport } from '../output/write-report.js';

interface BacktestFlags extends BarFileFlags, EventFlags, PluginNames {
  readonly bars: string[];
  readonly report?: string;
  readonly json?: boolean;
}

const DEVIATIONS = 'must be from -5 to 5: it counts standard deviations from spot, and 0 is at the money';

const termsSchema = z.object({
  right: z.enum(['call', 'put']),
  moneyness: z.number().min(-5, DEVIATIONS).max(5, DEVIATIONS),
  sessions: z.int().min(1).max(60),
  entry: z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5][05]$/, 'must be the end of a five-minute bar, such as 10:30'),
  ...dateRange,
  cost: z.number().min(0).max(1000),
});

const EXAMPLES = `
Examples:
  bellwether backtest --bars XYZ.csv --sessions 1
  bellwether backtest --bars XYZ.csv --sessions 5 --from 2026-01-05 --cost 1 --report backtest.html
  bellwether backtest --bars bars/ --events events.csv --sessions 5 --right put --moneyness -1`;

async function runBacktest(flags: BacktestFlags): Promise<void> {
  const { cost: costBps, ...terms } = parseFlags(termsSchema, flags);
  const settings = parseFlags(settingsSchema, flags);
  const { calendar, histories } = await loadHistories(flags.bars, flags);
  const events = await loadEvents(flags, calendar, histories);
  // A trade that ends on the day that it began seldom meets a report.
  if (terms.sessions > 1) warnOfUnknownEarnings(histories, events, calendar);
  const research = await import('@bellwether/research');
  const { closures, trainer, imitator, forecaster } = flags;
  // The workers load them too, but only after the trades are planned.
  await loadPlugins({ imitator, forecaster });
  const result = await research.backtest({
    ...terms,
    costBps,
    histories,
    events,
    market: flags.market ?? 'nyse',
    closures,
    settings,
    trainer,
    imitator,
    forecaster,
    onProgress: showProgress('trades'),
  });

  printDiagnostics(result.diagnostics);
  const { title, tables, coverage } = research.describeBacktest(result);
  process.stdout.write(
    `${flags.json ? JSON.stringify(result) : [title, ...tables.map((table) => formatTable(table)), coverage].join('\n\n')}\n`,
  );
  if (flags.report !== undefined) await writeReport(flags.report, research.renderBacktest(result));
}

export function addBacktestCommand(program: Command): void {
  const command = program
    .command('backtest')
    .description('sell and hedge options through history, beside Black-Scholes and other rivals')
    .addOption(barsOption())
    .addOption(
      new Option('--sessions <count>', 'hold each option to the close of this many sessions')
        .argParser(decimal)
        .default(1),
    )
    .addOption(new Option('--right <right>', 'what is sold').choices(['call', 'put']).default('call'))
    .option('--moneyness <z>', "the strike, in the baseline's deviations above spot", decimal, 0)
    .addOption(eventsOption())
    .option('--entry <HH:MM>', "when each option is sold, in the market's zone", '10:30')
    .option('--from <date>', 'the first date on which an option may be sold (default: the 22nd session)')
    .option('--to <date>', 'the last date on which an option may expire')
    .option(
      '--cost <bps>',
      'the cost of trading the stock, in basis points; hedges then use a band',
      decimal,
      0,
    )
    .option('--report <file.html>', 'also write a page of charts')
    .option('--json', 'print the summary and every trade as JSON')
    .addHelpText('after', EXAMPLES)
    .action(runBacktest);
  const unused = ['--impact', '--shares'];
  for (const option of [
    ...barFileOptions(),
    ...modelOptions().filter(({ long = '' }) => !unused.includes(long)),
  ])
    command.addOption(option);
}
