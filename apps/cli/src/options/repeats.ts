import { warning } from '@bellwether/market';
import type { Command } from 'commander';
import { printDiagnostics } from '../output/diagnostics.js';

/** Whoever repeats one of these is likely to mean both. Any other flag is repeated to override it. */
const LISTS = ['contract', 'expiry', 'strike', 'symbol', 'closures'];
const FILES = ['events', 'positions'];

/** Of a flag that is given twice the last counts, which must not lose a contract or an event in silence. */
export function warnOfRepeats(command: Command): void {
  for (const name of [...LISTS, ...FILES]) {
    const remedy = LISTS.includes(name) ? 'Give one list, with commas.' : 'Give one file or folder.';
    const repeated = warning('flag-repeated', `Only the last --${name} counts. ${remedy}`);
    const given = new Set<string>();
    command.on(`option:${name}`, (value: string) => {
      if (!given.has(value) && given.size === 1) printDiagnostics([repeated]);
      given.add(value);
    });
  }
}
