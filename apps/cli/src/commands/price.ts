import { InputError } from '@bellwether/core-math';
import { type Chain, type Outlook, settingsSchema } from '@bellwether/engine';
import { type Diagnostic, formatTime, parseOptionSymbol, rootWarning, warning } from '@bellwether/market';
import type { Command } from 'commander';
import { z } from 'zod';
import { type OutlookFlags, chainAt, loadOutlooks, outlookOptions } from '../input/outlooks.js';
import { type BarFileFlags, barFileOptions, barsOption, loadBarFile } from '../options/bar-file.js';
import { type ContractFlags, contractOptions, requestFromFlags } from '../options/contracts.js';
import { modelOptions } from '../options/model.js';
import { decimal, parseFlags } from '../options/parse.js';
import { formatChain } from '../output/chain-table.js';
import { printDiagnostics } from '../output/diagnostics.js';

interface PriceFlags extends BarFileFlags, ContractFlags, OutlookFlags {
  readonly bars: string[];
  readonly spot?: number;
  readonly wide?: boolean;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether price --bars XYZ.csv --expiry 2026-03-13 --strike 45:55:2.5
  bellwether price --bars XYZ.csv --at 2026-03-10T11:30 --contract XYZ260313C00050000 --json
  bellwether price --bars XYZ.csv --events events.csv --market-quotes chain.csv --rate 0.04`;

const spotSchema = z.object({ spot: z.number().positive('must be a price above 0').optional() });

function atSpot(outlook: Outlook, price: number | undefined): Outlook {
  const { time } = outlook.model;
  return price === undefined || time === undefined ? outlook : { ...outlook, tick: { time, price } };
}

function warningsOn({ symbol, quotes }: Chain, { contract = [] }: PriceFlags): Diagnostic[] {
  const roots = new Set(contract.map((text) => parseOptionSymbol(text).root));
  const warnings = [...roots]
    .flatMap((root) => rootWarning(root, symbol) ?? [])
    .map((message) => warning('root-differs', message));
  const unsettled = quotes.filter(({ impact }) => impact?.converged === false).length;
  if (unsettled > 0) {
    const message = `The impact's fixed point did not converge for ${unsettled} of ${quotes.length} contracts, so their prices leave impact out. Lower --impact or --shares.`;
    warnings.push(warning('impact-unsettled', message));
  }
  return warnings;
}

async function priceFile(flags: PriceFlags): Promise<Chain> {
  // A bad flag is refused before any file is read.
  parseFlags(settingsSchema, flags);
  const { spot } = parseFlags(spotSchema, flags);
  const request = requestFromFlags(flags);
  const { calendar, ...history } = await loadBarFile(flags.bars, flags);
  const { at, symbols } = await loadOutlooks([history], calendar, flags);
  const [{ outlook, bars: known }] = symbols;
  const chain = outlook && (await chainAt(atSpot(outlook, spot), request, at));
  if (!chain?.time || chain.status === 'warming') {
    const [which, remedy] =
      at === undefined
        ? ['', 'a longer file']
        : [` that ended by ${formatTime(at)}`, 'a later --at, or older bars'];
    throw new InputError(
      `Pricing needs one complete session, and the ${known.length} bars${which} hold none. Give ${remedy}.`,
    );
  }
  printDiagnostics([...chain.diagnostics, ...warningsOn(chain, flags)]);
  return chain;
}

export function addPriceCommand(program: Command): void {
  const command = program
    .command('price')
    .description('price a chain of options from a file of bars')
    .addOption(barsOption())
    .option(
      '--spot <price>',
      "quote at this spot, on the same model (default: the newest bar's close)",
      decimal,
    )
    .option('--wide', 'print every column (default: those that fit in 120)')
    .option('--json', 'print the chain as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: PriceFlags) => {
      const chain = await priceFile(flags);
      process.stdout.write(flags.json ? `${JSON.stringify(chain)}\n` : formatChain(chain, flags));
    });
  for (const option of [...outlookOptions(), ...contractOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
