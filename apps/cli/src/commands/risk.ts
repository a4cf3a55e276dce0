import { InputError } from '@bellwether/core-math';
import { type Risk, riskOf, splitBook, sumRisks } from '@bellwether/engine';
import { type Position, freshness, optionNamed, readPositions } from '@bellwether/feed';
import type { Command } from 'commander';
import { type OutlookFlags, loadOutlooks, outlookOptions } from '../input/outlooks.js';
import { sourceOf } from '../input/source.js';
import {
  type BarFileFlags,
  barFileOptions,
  barsOption,
  calendarFromFlags,
  loadHistories,
} from '../options/bar-file.js';
import { modelOptions } from '../options/model.js';
import { list } from '../options/parse.js';
import { printRemarks } from '../output/remarks.js';
import { formatRisk, riskWarnings } from '../output/risk-table.js';

interface RiskFlags extends BarFileFlags, OutlookFlags {
  readonly positions: string;
  readonly bars?: string[];
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether risk --positions book.csv --bars XYZ.csv
  bellwether risk --positions export.csv --bars bars/ --events events.csv --rate 0.04 --json`;

async function riskFromFiles(
  positions: readonly Position[],
  files: readonly string[],
  flags: RiskFlags,
): Promise<Risk> {
  const needed = positions.map(({ symbol }) => optionNamed(symbol)?.root ?? symbol);
  const symbol = flags.symbol === undefined ? undefined : list(flags.symbol);
  const { calendar, histories } = await loadHistories(files, { ...flags, symbol }, needed);
  const { byUnderlying, leftOut } = splitBook(
    positions,
    histories.map((history) => history.symbol),
  );
  const { at, symbols } = await loadOutlooks(
    histories.filter((history) => byUnderlying.has(history.symbol)),
    calendar,
    flags,
  );
  const parts = symbols.map(({ symbol: underlying, outlook }) => {
    const held = byUnderlying.get(underlying) ?? [];
    return outlook ? riskOf(outlook, held) : splitBook(held, []);
  });
  const risk = sumRisks([
    ...parts.map((part) => ({ underlyings: [], ...part })),
    { underlyings: [], leftOut },
  ]);
  const underlyings = risk.underlyings.map((each) =>
    at === undefined
      ? each
      : { ...each, status: freshness({ calendar, newestBarEnd: Date.parse(each.time), now: at }) },
  );
  return { ...risk, underlyings };
}

async function printRisk(flags: RiskFlags): Promise<void> {
  if (!flags.bars) throw new InputError('Give the bars of the underlyings with --bars.');
  const { positions, leftOut, ...remarks } = await readPositions(sourceOf(flags.positions), {
    calendar: calendarFromFlags(flags),
    decimal: flags.decimal,
  });
  printRemarks(remarks, flags.positions);
  const risk = sumRisks([{ underlyings: [], leftOut }, await riskFromFiles(positions, flags.bars, flags)]);
  printRemarks({ notes: [], warnings: riskWarnings(risk) });
  process.stdout.write(flags.json ? `${JSON.stringify(risk)}\n` : formatRisk(risk));
}

export function addRiskCommand(program: Command): void {
  const command = program
    .command('risk')
    .description("value a book of options and stock, and give each underlying's hedge and risk")
    .requiredOption('--positions <file>', "rows of symbol,quantity, or a broker's export; - is stdin")
    .addOption(barsOption().makeOptionMandatory(false))
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(printRisk);
  for (const option of [...outlookOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
