import { InputError } from '@bellwether/core-math';
import {
  type Chain,
  type Outlook,
  type PluginNames,
  loadPlugins,
  settingsSchema,
  toOutlooks,
  toQuotes,
} from '@bellwether/engine';
import { BAR_MS, formatTime, freshness, parseOptionSymbol, parseTime, rootWarning } from '@bellwether/feed';
import type { Command } from 'commander';
import { lastValueFrom, map, of } from 'rxjs';
import { z } from 'zod';
import { type BarFileFlags, barFileOptions, barsOption, loadBarFile } from '../options/bar-file.js';
import { type ContractFlags, contractOptions, requestFromFlags } from '../options/contracts.js';
import { type EventFlags, eventsOption, loadEvents } from '../options/events.js';
import { modelOptions } from '../options/model.js';
import { decimal, parseFlags } from '../options/parse.js';
import { formatChain } from '../output/chain-table.js';

interface PriceFlags extends BarFileFlags, ContractFlags, EventFlags, PluginNames {
  readonly bars: string[];
  readonly at?: string;
  readonly spot?: number;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  bellwether price --bars XYZ.csv --expiry 2026-03-13 --strike 45:55:2.5
  bellwether price --bars XYZ.csv --at 2026-03-10T11:30 --contract XYZ260313C00050000 --json`;

const spotSchema = z.object({ spot: z.number().positive('must be a price above 0').optional() });

function atSpot(outlook: Outlook, price: number | undefined): Outlook {
  const { time } = outlook.model;
  return price === undefined || time === undefined ? outlook : { ...outlook, tick: { time, price } };
}

function warningsOn({ symbol, quotes }: Chain, { contract = [] }: PriceFlags): string[] {
  const roots = new Set(contract.map((text) => parseOptionSymbol(text).root));
  const warnings = [...roots].flatMap((root) => rootWarning(root, symbol) ?? []);
  const unsettled = quotes.filter(({ impact }) => impact?.converged === false).length;
  if (unsettled > 0) {
    warnings.push(
      `The impact's fixed point did not converge for ${unsettled} of ${quotes.length} contracts, so their prices leave impact out. Lower --impact or --shares.`,
    );
  }
  return warnings;
}

async function priceFile(flags: PriceFlags): Promise<Chain> {
  const settings = parseFlags(settingsSchema, flags);
  const { spot } = parseFlags(spotSchema, flags);
  const request = requestFromFlags(flags);
  const { symbol, calendar, bars } = await loadBarFile(flags.bars, flags);
  const at = flags.at === undefined ? Infinity : parseTime(flags.at, calendar);
  const plugins = await loadPlugins(flags);
  if (flags.trainer === 'tensorflow')
    process.stderr.write(`note: training with TensorFlow.js on its ${plugins.trainer.backend} backend\n`);

  const known = bars.filter(({ time }) => time + BAR_MS <= at);
  const events = await loadEvents(flags, calendar, [{ symbol, bars: known }]);
  const chains = of({ bars: known, events }).pipe(
    toOutlooks({ symbol, calendar, settings, ...plugins }),
    map((outlook) => atSpot(outlook, spot)),
    toQuotes(request),
  );
  const chain = await lastValueFrom(chains, { defaultValue: undefined });
  if (!chain?.time || chain.status === 'warming') {
    const [which, remedy] =
      at === Infinity
        ? ['', 'a longer file']
        : [` that ended by ${formatTime(at)}`, 'a later --at, or older bars'];
    throw new InputError(
      `Pricing needs one complete session, and the ${known.length} bars${which} hold none. Give ${remedy}.`,
    );
  }
  for (const warning of [...(chain.warnings ?? []), ...warningsOn(chain, flags)])
    process.stderr.write(`warning: ${warning}\n`);
  return at === Infinity
    ? chain
    : { ...chain, status: freshness({ calendar, newestBarEnd: Date.parse(chain.time), now: at }) };
}

export function addPriceCommand(program: Command): void {
  const command = program
    .command('price')
    .description('price a chain of options from a file of bars')
    .addOption(barsOption())
    .option('--at <time>', 'use only the bars that had ended by then (default: all)')
    .option(
      '--spot <price>',
      "quote at this spot, on the same model (default: the newest bar's close)",
      decimal,
    )
    .option('--json', 'print the chain as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: PriceFlags) => {
      const chain = await priceFile(flags);
      process.stdout.write(flags.json ? `${JSON.stringify(chain)}\n` : formatChain(chain));
    });
  for (const option of [eventsOption(), ...contractOptions(), ...barFileOptions(), ...modelOptions()])
    command.addOption(option);
}
