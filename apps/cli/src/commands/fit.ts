import { InputError, settingsSchema } from '@bellwether/engine';
import { DEFAULT_COEFFICIENTS, fitCoefficients, formatCoefficients } from '@bellwether/forecast';
import { warning } from '@bellwether/market';
import type { Command } from 'commander';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadHistories } from '../options/bar-file.js';
import { type EventFlags, eventsOption, loadEvents, warnOfUnknownEarnings } from '../options/events.js';
import { type MarketQuoteFlags, loadMarketQuotes, marketQuoteOptions } from '../options/market-quotes.js';
import { modelOptions } from '../options/model.js';
import { dateRange, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { showProgress } from '../output/progress.js';

interface FitFlags extends BarFileFlags, EventFlags, MarketQuoteFlags {
  readonly bars: string[];
}

const EXAMPLES = `
Examples:
  bellwether fit --bars bars/ --events events.csv --to 2025-12-31 > mine.json
  bellwether fit --bars bars/ --events events.csv --market-quotes quotes/ --rate 0.04 > mine.json
  bellwether backtest --bars bars/ --events events.csv --from 2026-01-01 --sessions 5 --forecaster mine.json`;

/** Every listed expiry of the next six sessions, on few paths: their noise hardly moves a weight. */
const WEIGHTS_FROM = { sessions: 6, paths: 1000 };

/** Quotes can weigh the model against the market on fewer bars than the forecast needs. */
function fitOrShipped(options: Parameters<typeof fitCoefficients>[0]): ReturnType<typeof fitCoefficients> {
  try {
    return fitCoefficients(options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `${error.message} Only the fair view's weights are fitted, and the rest are as shipped.`;
    return { coefficients: DEFAULT_COEFFICIENTS, diagnostics: [warning('weights-only', message)] };
  }
}

async function fit(flags: FitFlags): Promise<void> {
  const { from = '0000', to = '9999' } = parseFlags(z.object(dateRange), flags);
  const settings = parseFlags(settingsSchema, flags);
  const { calendar, histories } = await loadHistories(flags.bars, flags);
  const events = await loadEvents(flags, calendar, histories);
  warnOfUnknownEarnings(histories, events, calendar);
  const marketQuotes = await loadMarketQuotes(flags, calendar, histories);
  const hasQuotes = flags.marketQuotes !== undefined;
  const isWanted = (date: string): boolean => from <= date && date <= to;
  const { coefficients, diagnostics } = (hasQuotes ? fitOrShipped : fitCoefficients)({
    calendar,
    events,
    fedDays: settings.fedDays,
    histories: histories.map(({ symbol, bars }) => ({
      symbol,
      bars: bars.filter(({ time }) => isWanted(calendar.nextSession(time).date)),
    })),
  });
  printDiagnostics(diagnostics);
  if (!hasQuotes) return void process.stdout.write(formatCoefficients(coefficients));

  const { fitFairWeights } = await import('@bellwether/research');
  const { weights: fair, diagnostics: ofWeights } = await fitFairWeights({
    histories,
    marketQuotes,
    events,
    market: flags.market ?? 'nyse',
    closures: flags.closures,
    settings: { ...settings, paths: WEIGHTS_FROM.paths },
    coefficients,
    terms: { from, to, sessions: WEIGHTS_FROM.sessions },
    onProgress: showProgress('symbols'),
  });
  printDiagnostics(ofWeights);
  process.stdout.write(formatCoefficients({ ...coefficients, version: 2, fair }));
}

export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description(
      "fit the forecaster's coefficients to many symbols, and with quotes the fair view's weights; print them for --forecaster",
    )
    .addOption(barsOption())
    .addOption(eventsOption())
    .option('--from <date>', 'the first session to use')
    .option('--to <date>', 'the last session to use')
    .addHelpText('after', EXAMPLES)
    .action(fit);
  const used = ['--fed-days', '--rate', '--yield'];
  for (const option of [
    ...marketQuoteOptions(),
    ...barFileOptions(),
    ...modelOptions().filter(({ long = '' }) => used.includes(long)),
  ])
    command.addOption(option);
}
