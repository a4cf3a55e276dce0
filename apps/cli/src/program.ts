import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };

export function createProgram(): Command {
  const program = new Command('bellwether')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride();
  return program;
}
