import { InputError } from '@bellwether/core-math';
import { type Command, Option } from 'commander';

export function urlOption(): Option {
  return new Option(
    '--url <url>',
    'ask a running server, in place of --bars; its token comes from BELLWETHER_TOKEN',
  );
}

/** With `--url`, refuses any flag but `usable`. The rest describe files and the model, of which a server has its own. */
export function refuseFileFlags(command: Command, usable: readonly string[]): void {
  const unused = command.options
    .filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli')
    .find((option) => !['url', ...usable].includes(option.name()));
  if (unused)
    throw new InputError(
      `--${unused.name()} has no use with --url: the server's own bars and settings apply.`,
    );
}
