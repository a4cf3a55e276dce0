import type { Command } from 'commander';
import { parseFlags } from '../options/parse.js';
import { serveFlagsSchema, serveOptions } from '../serve/flags.js';
import { layeredFlags } from '../serve/layers.js';
import { serverOptions } from '../serve/server-options.js';

const EXAMPLES = `
Each setting may also come from the environment, as BELLWETHER_DATA_DIR for --data-dir.
Tokens come from BELLWETHER_TOKEN (to read) and BELLWETHER_WRITE_TOKEN (to post).

Examples:
  bellwether serve --feed demo
  bellwether serve --feed replay --bars GME.csv --from 2021-01-26 --speed 600
  bellwether serve --feed binance --symbol BTCUSDT,ETHUSDT --data-dir bars`;

async function serve(command: Command): Promise<void> {
  const flags = parseFlags(serveFlagsSchema, layeredFlags(command, process.env));
  const options = await serverOptions(flags, process.env);
  const { runServer } = await import('@bellwether/server');

  // A second signal finds no listener, and ends the process at once.
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  await runServer(options, {
    signal: stop.signal,
    onReady: (url) => process.stdout.write(`listening on ${url}\n`),
  });
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('reprice after every bar, and serve the quotes over WebSocket and HTTP, with a dashboard')
    .addHelpText('after', EXAMPLES)
    .action((_flags: unknown, self: Command) => serve(self));
  for (const option of serveOptions()) command.addOption(option);
}
