import type { Command } from 'commander';
import { contractOptions } from '../options/contracts.js';
import { DEFAULT_PORT } from '../serve/flags.js';
import type { WatchFlags } from '../watch/watch.js';

const EXAMPLES = `
The token, where the server wants one, comes from BELLWETHER_TOKEN.

Examples:
  bellwether watch --symbol DEMO
  bellwether watch --symbol GME --expiry 2021-01-29 --strike 100:300:50 --right call
  bellwether watch --contract GME210129C00200000 --json | jq .quotes[0].price`;

export function addWatchCommand(program: Command): void {
  const command = program
    .command('watch')
    .description("follow a server's quotes in the terminal")
    .option('--url <url>', 'the server', `http://127.0.0.1:${DEFAULT_PORT}`)
    .option('--symbol <symbol>', 'the underlying; --contract can name it instead')
    .option('--ticks', 'follow ticks between bars too')
    .option('--json', 'print each chain as one line of JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: WatchFlags) => (await import('../watch/watch.js')).watch(flags));
  for (const option of contractOptions()) command.addOption(option);
}
