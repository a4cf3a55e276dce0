import { InputError } from '@bellwether/core-math';
import { type Risk, riskOf, splitBook, sumRisks } from '@bellwether/engine';
import { freshness } from '@bellwether/feed';
import { type Position, optionNamed } from '@bellwether/market';
import { readPositions } from '@bellwether/readers';
import type { Command } from 'commander';
import { concatMap, firstValueFrom, merge } from 'rxjs';
import { type OutlookFlags, loadOutlooks, outlookOptions } from '../input/outlooks.js';
import { sourceOf } from '../options/source.js';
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
  readonly url?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether risk --positions book.csv --bars XYZ.csv
  bellwether risk --positions export.csv --bars bars/ --events events.csv --rate 0.04 --json
  bellwether risk --positions export.csv --url http://127.0.0.1:8080`;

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

/** The others describe files and the model, of which a server has its own. */
const SERVER_FLAGS = ['url', 'positions', 'json', 'decimal', 'market'];

/** At the newest tick. */
async function riskFromServer(positions: Position[], url: string): Promise<Risk> {
  const { withServer } = await import('../input/server.js');
  return withServer(url, async (client) => {
    const lost = client.state.pipe(concatMap(({ error }) => (error ? [error] : [])));
    const answer = await firstValueFrom(merge(client.risk({ positions, ticks: true }), client.faults, lost));
    if (answer instanceof Error) throw answer;
    return {
      ...answer,
      diagnostics: answer.diagnostics ?? [],
      underlyings: answer.underlyings.map((each) => ({ diagnostics: [], ...each })),
    };
  });
}

async function printRisk(flags: RiskFlags, command: Command): Promise<void> {
  const { bars = [], url } = flags;
  if (bars.length === 0 && url === undefined)
    throw new InputError("Give the underlyings' bars with --bars, or a server with --url.");
  const unused = command.options
    .filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli')
    .find((option) => url !== undefined && !SERVER_FLAGS.includes(option.name()));
  if (unused)
    throw new InputError(
      `--${unused.name()} has no use with --url: the server's own bars and settings apply.`,
    );

  const { positions, leftOut, ...remarks } = await readPositions(sourceOf(flags.positions), {
    calendar: calendarFromFlags(flags),
    decimal: flags.decimal,
    dateOrder: flags.dateOrder,
  });
  printRemarks(remarks, flags.positions);
  const priced = await (url === undefined
    ? riskFromFiles(positions, bars, flags)
    : riskFromServer(positions, url));
  const risk = sumRisks([{ underlyings: [], leftOut }, priced]);
  printRemarks({ notes: [], warnings: riskWarnings(risk) });
  process.stdout.write(flags.json ? `${JSON.stringify(risk)}\n` : formatRisk(risk));
}

export function addRiskCommand(program: Command): void {
  const command = program
    .command('risk')
    .description("value a book of options and stock, and give each underlying's hedge and risk")
    .requiredOption('--positions <file>', "rows of symbol,quantity, or a broker's export; - is stdin")
    .addOption(barsOption().makeOptionMandatory(false))
    .option('--url <url>', 'ask a running server, in place of --bars; its token comes from BELLWETHER_TOKEN')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(printRisk);
  for (const option of [...outlookOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
