import { NO_RATE, settingsSchema } from '@bellwether/engine';
import { type Exercise, type LearnedOption, type Right, learnExpiries } from '@bellwether/rl-pricer';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { readPaths } from '../input/read-paths.js';
import { exerciseOption, rightOption, strikeOption } from '../options/contracts.js';
import { decimal, parseFlags } from '../options/parse.js';
import { exerciseColumns } from '../output/chain-table.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { type Column, fixed, moneyDecimals, tableLines } from '../output/table.js';

interface PricePathsFlags {
  readonly strike: number[];
  readonly right?: Right[];
  readonly exercise?: Exercise;
  readonly rate?: number;
  readonly json?: boolean;
}

type PathQuote = Pick<
  LearnedOption,
  | 'strike'
  | 'right'
  | 'exercise'
  | 'price'
  | 'standardError'
  | 'delta'
  | 'deltaError'
  | 'hedgeRisk'
  | 'earlyExercise'
>;

const termsSchema = z.object({
  years: z.number().positive('must be above 0: six days are 0.0164').max(100),
  rate: settingsSchema.shape.rate,
  yield: settingsSchema.shape.yield,
});

const EXAMPLES = `
Examples:
  bellwether price-paths scenarios.csv --years 0.25 --strike 90:110:5 --rate 0.04
  bellwether price-paths scenarios.csv --years 1 --strike 40 --right put --rate 0.06 --exercise american`;

function formatQuotes(spot: number, quotes: readonly PathQuote[]): string {
  const money = (value: number | null): string => fixed(value, moneyDecimals(spot) + 1);
  const columns: Column<PathQuote>[] = [
    { title: 'strike', cell: ({ strike }) => String(strike) },
    { title: 'right', cell: ({ right }) => right, align: 'left' },
    { title: 'price', cell: ({ price }) => money(price) },
    { title: '±', cell: ({ standardError }) => money(standardError) },
    { title: 'risk', cell: ({ hedgeRisk }) => money(hedgeRisk) },
    { title: 'delta', cell: ({ delta }) => fixed(delta, 3) },
    ...exerciseColumns(quotes, money),
  ];
  return [`spot ${spot}`, ...tableLines(columns, quotes)].join('\n');
}

async function pricePaths(file: string, flags: PricePathsFlags): Promise<void> {
  const { years, ...carry } = parseFlags(termsSchema, flags);
  const paths = await readPaths(file, years);
  const rights = flags.right ?? ['call', 'put'];
  const [expiry] = learnExpiries(paths, carry);
  const quotes = expiry
    .price(
      flags.strike.flatMap((strike) => rights.map((right) => ({ strike, right, exercise: flags.exercise }))),
    )
    .map(
      ({ strike, right, exercise, price, standardError, delta, deltaError, hedgeRisk, earlyExercise }) => ({
        strike,
        right,
        exercise,
        price,
        standardError,
        delta,
        deltaError,
        hedgeRisk,
        earlyExercise,
      }),
    );
  if (flags.exercise === 'american' && flags.rate === undefined && carry.yield >= 0 && rights.includes('put'))
    printDiagnostics([NO_RATE]);
  const spot = paths.prices[0];
  process.stdout.write(`${flags.json ? JSON.stringify({ spot, quotes }) : formatQuotes(spot, quotes)}\n`);
}

export function addPricePathsCommand(program: Command): void {
  program
    .command('price-paths')
    .description('price options on your own scenarios')
    .argument('<file>', 'a CSV with no header: one path a row, equal steps, spot first; - is stdin')
    .addOption(
      new Option('--years <years>', 'the time from the first column to the last')
        .argParser(decimal)
        .makeOptionMandatory(),
    )
    .addOption(strikeOption().makeOptionMandatory())
    .addOption(rightOption())
    .addOption(exerciseOption('european; american is at any step'))
    .option('--rate <decimal>', 'continuous annual rate; 5% is 0.05 (default: 0)', decimal)
    .option('--yield <decimal>', 'continuous dividend yield or borrow cost (default: 0)', decimal)
    .option('--json', 'print the quotes as JSON')
    .addHelpText('after', EXAMPLES)
    .action(pricePaths);
}
