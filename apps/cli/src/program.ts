import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBarsCommand } from './commands/bars.js';
import { addPricePathsCommand } from './commands/price-paths.js';
import { addPriceCommand } from './commands/price.js';

export function createProgram(): Command {
  const program = new Command('bellwether')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride();
  addPriceCommand(program);
  addPricePathsCommand(program);
  addBarsCommand(program);
  return program;
}
