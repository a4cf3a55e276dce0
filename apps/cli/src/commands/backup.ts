import { Option, type Command } from 'commander';

const EXAMPLES = `
To restore, give the copy to serve as its --data-dir.

Example:
  bellwether backup --data-dir /var/lib/bellwether --to /backups/2026-03-10`;

export function addBackupCommand(program: Command): void {
  program
    .command('backup')
    .description("copy a server's store, whether or not the server is running")
    .addOption(
      new Option('--data-dir <dir>', "the server's store").env('BELLWETHER_DATA_DIR').makeOptionMandatory(),
    )
    .requiredOption('--to <dir>', 'a folder that holds no store yet')
    .addHelpText('after', EXAMPLES)
    .action(async ({ dataDir, to }: { dataDir: string; to: string }) => {
      const { backUpStore } = await import('@bellwether/server');
      await backUpStore(dataDir, to);
      process.stderr.write(`note: the store was copied to ${to}\n`);
    });
}
