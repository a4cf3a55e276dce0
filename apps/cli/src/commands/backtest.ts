import { type PluginNames, loadPlugins, settingsSchema } from '@bellwether/engine';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadBarFile } from '../options/bar-file.js';
import { modelOptions } from '../options/model.js';
import { decimal, parseFlags } from '../options/parse.js';
import { showProgress } from '../output/progress.js';
import { formatTable } from '../output/table.js';
import { writeReport } from '../output/write-report.js';

interface BacktestFlags extends BarFileFlags, PluginNames {
  readonly bars: string[];
  readonly report?: string;
  readonly json?: boolean;
}

const date = z.iso.date('must be a date such as 2026-03-10').optional();

const termsSchema = z.object({
  sessions: z.int().min(1).max(60),
  entry: z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5][05]$/, 'must be the end of a five-minute bar, such as 10:30'),
  from: date,
  to: date,
  cost: z.number().min(0).max(1000),
});

const EXAMPLES = `
Examples:
  bellwether backtest --bars XYZ.csv --sessions 1
  bellwether backtest --bars XYZ.csv --sessions 5 --from 2026-01-05 --cost 1 --report backtest.html`;

async function runBacktest(flags: BacktestFlags): Promise<void> {
  const { cost: costBps, ...terms } = parseFlags(termsSchema, flags);
  const settings = parseFlags(settingsSchema, flags);
  const { symbol, bars } = await loadBarFile(flags.bars, flags);
  const research = await import('@bellwether/research');
  const { closures, trainer, imitator, forecaster } = flags;
  // The workers load them too, but only after the trades are planned.
  await loadPlugins({ imitator, forecaster });
  const result = await research.backtest({
    ...terms,
    costBps,
    symbol,
    bars,
    market: flags.market ?? 'nyse',
    closures,
    settings,
    trainer,
    imitator,
    forecaster,
    onProgress: showProgress('trades'),
  });

  const { title, scores, coverage } = research.describeBacktest(result);
  process.stdout.write(
    `${flags.json ? JSON.stringify(result) : [title, formatTable(scores), coverage].join('\n\n')}\n`,
  );
  if (flags.report !== undefined) await writeReport(flags.report, research.renderBacktest(result));
}

export function addBacktestCommand(program: Command): void {
  const command = program
    .command('backtest')
    .description('sell and hedge at-the-money calls through history, beside Black-Scholes and other rivals')
    .addOption(barsOption())
    .addOption(
      new Option('--sessions <count>', 'hold each call to the close of this many sessions')
        .argParser(decimal)
        .makeOptionMandatory(),
    )
    .option('--entry <HH:MM>', "when each call is sold, in the market's zone", '10:30')
    .option('--from <date>', 'the first date on which a call may be sold (default: the 22nd session)')
    .option('--to <date>', 'the last date on which a call may expire')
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
