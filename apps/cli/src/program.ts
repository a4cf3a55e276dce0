import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBarsCommand } from './commands/bars.js';

export function createProgram(): Command {
  const program = new Command('bellwether')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride();
  addBarsCommand(program);
  return program;
}
