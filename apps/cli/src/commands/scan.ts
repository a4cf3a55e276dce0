import { InputError } from '@bellwether/core-math';
import { type Scan, scanChains } from '@bellwether/engine';
import { warning } from '@bellwether/market';
import { type ScanRequest, scanRequestSchema } from '@bellwether/protocol';
import type { Command } from 'commander';
import { type OutlookFlags, chainAt, loadOutlooks, outlookOptions } from '../input/outlooks.js';
import { type BarFileFlags, barFileOptions, barsOption, loadHistories } from '../options/bar-file.js';
import { modelOptions } from '../options/model.js';
import { decimal, list, parseFlags } from '../options/parse.js';
import { refuseFileFlags, urlOption } from '../options/url.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { formatCandidates } from '../output/scan-table.js';

interface ScanFlags extends BarFileFlags, OutlookFlags {
  readonly bars?: string[];
  readonly url?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether scan --bars bars/ --market-quotes quotes/ --events events.csv --rate 0.04 --at 2026-03-10T11:30
  bellwether scan --url http://127.0.0.1:8080 --fee 1 --cost 2 --top 5`;

const termsSchema = scanRequestSchema.pick({ fee: true, cost: true, top: true }).strip();

async function scanFiles(
  { bars = [], ...flags }: ScanFlags,
  { symbols: wanted, ...terms }: ScanRequest,
): Promise<Scan> {
  if (bars.length === 0 || flags.marketQuotes === undefined)
    throw new InputError('Give --bars and --market-quotes, or a server with --url.');
  const { calendar, histories } = await loadHistories(bars, { ...flags, symbol: wanted });
  const { at, symbols } = await loadOutlooks(histories, calendar, flags, () => true);
  // Without --at, a file that ends before the others is as stale as a feed that has stopped.
  const now = at ?? Math.max(...symbols.map(({ outlook }) => outlook?.model.time ?? 0));
  const known = symbols.flatMap(({ outlook }) => outlook ?? []);
  if (known.length === 0) throw new InputError('No bar had ended by --at. Give a later one, or older bars.');
  const chains = await Promise.all(
    known.map(async (outlook) => ({ calendar, chain: await chainAt(outlook, {}, now) })),
  );
  const { candidates, diagnostics } = scanChains(chains, terms);
  const faults = symbols.flatMap(({ symbol, fault }) =>
    fault === undefined ? [] : warning('not-scanned', `No scan of ${symbol}. ${fault}`, { symbol }),
  );
  return { candidates, diagnostics: [...faults, ...diagnostics] };
}

async function scanServer(url: string, request: ScanRequest): Promise<Scan> {
  const { firstAnswer } = await import('../input/server.js');
  const { candidates, diagnostics = [] } = await firstAnswer(url, (client) =>
    client.scan({ ...request, ticks: true }),
  );
  return { candidates, diagnostics };
}

async function printScan(flags: ScanFlags, command: Command): Promise<void> {
  const symbols = flags.symbol === undefined ? undefined : list(flags.symbol);
  const request = { ...parseFlags(termsSchema, flags), symbols };
  if (flags.url !== undefined) refuseFileFlags(command, ['symbol', 'fee', 'cost', 'top', 'json']);
  const scan = await (flags.url === undefined ? scanFiles(flags, request) : scanServer(flags.url, request));
  for (const each of scan.diagnostics)
    printDiagnostics([each], each.code === 'not-scanned' ? undefined : each.symbol);
  process.stdout.write(flags.json ? `${JSON.stringify(scan)}\n` : formatCandidates(scan.candidates));
}

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description('rank what is worth trading now, after the spread, fees and the cost of hedging')
    .addOption(barsOption().makeOptionMandatory(false))
    .addOption(urlOption())
    .option('--fee <money>', 'for one contract (default: 0.65)', decimal)
    .option('--cost <bp>', 'of trading the stock, in basis points (default: 1)', decimal)
    .option('--top <count>', 'the most candidates to list (default: 20)', decimal)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', EXAMPLES)
    .action(printScan);
  for (const option of [...outlookOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
