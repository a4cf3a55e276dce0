import { settingsSchema } from '@bellwether/engine';
import { fitCoefficients, formatCoefficients } from '@bellwether/forecast';
import type { Command } from 'commander';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadHistories } from '../options/bar-file.js';
import { type EventFlags, eventsOption, loadEvents, warnOfUnknownEarnings } from '../options/events.js';
import { modelOptions } from '../options/model.js';
import { dateRange, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';

interface FitFlags extends BarFileFlags, EventFlags {
  readonly bars: string[];
}

const EXAMPLES = `
Examples:
  bellwether fit --bars bars/ --events events.csv --to 2025-12-31 > mine.json
  bellwether backtest --bars bars/ --events events.csv --from 2026-01-01 --sessions 5 --forecaster mine.json`;

async function fit(flags: FitFlags): Promise<void> {
  const { from = '0000', to = '9999' } = parseFlags(z.object(dateRange), flags);
  const { fedDays } = parseFlags(settingsSchema, flags);
  const { calendar, histories } = await loadHistories(flags.bars, flags);
  const events = await loadEvents(flags, calendar, histories);
  warnOfUnknownEarnings(histories, events, calendar);
  const isWanted = (date: string): boolean => from <= date && date <= to;
  const { coefficients, diagnostics } = fitCoefficients({
    calendar,
    events,
    fedDays,
    histories: histories.map(({ symbol, bars }) => ({
      symbol,
      bars: bars.filter(({ time }) => isWanted(calendar.nextSession(time).date)),
    })),
  });
  printDiagnostics(diagnostics);
  process.stdout.write(formatCoefficients(coefficients));
}

export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description("fit the forecaster's coefficients to many symbols, and print them for --forecaster")
    .addOption(barsOption())
    .addOption(eventsOption())
    .option('--from <date>', 'the first session to use')
    .option('--to <date>', 'the last session to use')
    .addHelpText('after', EXAMPLES)
    .action(fit);
  for (const option of [...barFileOptions(), ...modelOptions().filter(({ long }) => long === '--fed-days')])
    command.addOption(option);
}
