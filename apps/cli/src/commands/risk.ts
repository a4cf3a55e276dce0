import { InputError } from '@bellwether/core-math';
import type { Risk } from '@bellwether/engine';
import { type Position, formatTime } from '@bellwether/market';
import { readPositions } from '@bellwether/readers';
import type { Command } from 'commander';
import { riskFromFiles } from '../input/book.js';
import { type OutlookFlags, outlookOptions } from '../input/outlooks.js';
import { type BarFileFlags, barFileOptions, barsOption, calendarFromFlags } from '../options/bar-file.js';
import { modelOptions } from '../options/model.js';
import { type BookFlags, type BookOptions, bookOptions, bookOptionsFrom } from '../options/risk.js';
import { sourceOf } from '../options/source.js';
import { refuseFileFlags, urlOption } from '../options/url.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { formatRisk } from '../output/risk-table.js';
import { loggedDiagnostics } from '../output/risk-warnings.js';

interface RiskFlags extends BarFileFlags, OutlookFlags, BookFlags {
  readonly positions: string;
  readonly bars?: string[];
  readonly url?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether risk --positions book.csv --bars XYZ.csv
  bellwether risk --positions export.csv --bars bars/ --events events.csv --rate 0.04 --cost 2 --since 2026-03-09
  bellwether risk --positions export.csv --url http://127.0.0.1:8080 --shock spot=-0.03,vol=0.5,days=1 --json`;

const SERVER_FLAGS = [
  'positions',
  'json',
  'decimal',
  'market',
  ...bookOptions().map((option) => option.name()),
];

/** At the newest tick. */
async function riskFromServer(positions: Position[], options: BookOptions, url: string): Promise<Risk> {
  const { firstAnswer } = await import('../input/server.js');
  const answer = await firstAnswer(url, (client) => client.risk({ ...options, positions, ticks: true }));
  return {
    ...answer,
    diagnostics: answer.diagnostics ?? [],
    underlyings: answer.underlyings.map((each) => ({ diagnostics: [], ...each })),
  };
}

async function printRisk(flags: RiskFlags, command: Command): Promise<void> {
  const { bars = [], url } = flags;
  if (bars.length === 0 && url === undefined)
    throw new InputError("Give the underlyings' bars with --bars, or a server with --url.");
  if (url !== undefined) refuseFileFlags(command, SERVER_FLAGS);
  const asked = bookOptionsFrom(flags);

  const { positions, leftOut, heldAt, diagnostics } = await readPositions(sourceOf(flags.positions), {
    calendar: calendarFromFlags(flags),
    decimal: flags.decimal,
    dateOrder: flags.dateOrder,
  });
  printDiagnostics(diagnostics, flags.positions);
  const options = {
    ...asked,
    heldAt: asked.heldAt ?? (heldAt === undefined ? undefined : formatTime(heldAt)),
  };
  const priced = await (url === undefined
    ? riskFromFiles(positions, options, bars, flags)
    : riskFromServer(positions, options, url));
  const risk = { ...priced, leftOut: [...leftOut, ...priced.leftOut] };
  // The text has the warnings too, and one terminal need not show them twice.
  if (flags.json || !process.stdout.isTTY || !process.stderr.isTTY) printDiagnostics(loggedDiagnostics(risk));
  process.stdout.write(flags.json ? `${JSON.stringify(risk)}\n` : formatRisk(risk, options));
}

export function addRiskCommand(program: Command): void {
  const command = program
    .command('risk')
    .description('value a book of options and stock: what to trade, what it made, and what it can lose')
    .requiredOption('--positions <file>', "rows of symbol,quantity, or a broker's export; - is stdin")
    .addOption(barsOption().makeOptionMandatory(false))
    .addOption(urlOption())
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(printRisk);
  for (const option of [...bookOptions(), ...outlookOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
