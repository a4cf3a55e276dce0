import { loadTrainer, type TrainerName } from '@bellwether/engine';
import { type Command, Option } from 'commander';
import { type BarFileFlags, barFileOptions, barsOption, loadBarFile } from '../options/bar-file.js';
import { decimal, parseFlags } from '../options/parse.js';
import { printDiagnostics } from '../output/diagnostics.js';
import { formatTable } from '../output/table.js';
import { writeReport } from '../output/write-report.js';

interface ReplicateFlags extends BarFileFlags {
  readonly bars: string[];
  readonly trainer: TrainerName;
  readonly report?: string;
  readonly json?: boolean;
}

const EXAMPLE = `
Example, the paper's own case:
  bellwether replicate --bars GME.csv --from 2021-01-26 --to 2021-02-02 --strike 100 --report gme.html`;

async function runReplication(flags: ReplicateFlags): Promise<void> {
  const research = await import('@bellwether/research');
  const settings = parseFlags(research.replicationSchema, flags);
  const market = await loadBarFile(flags.bars, flags);
  const replication = research.replicate(market, settings, await loadTrainer(flags.trainer));
  const { summary } = replication;
  printDiagnostics(summary.diagnostics);

  const { title, setup, prices, days, coverage } = research.describeReplication(summary);
  const text = [[title, ...setup].join('\n'), ...[prices, days, coverage].map(formatTable)].join('\n\n');
  process.stdout.write(`${flags.json ? JSON.stringify(summary) : text}\n`);
  if (flags.report !== undefined) await writeReport(flags.report, research.renderReplication(replication));
}

/** They carry no defaults of their own: `replicationSchema` fills those in. */
function experimentOptions(): Option[] {
  const numbers = Object.entries({
    '--sigma <percent>': "the noise of a bar's price change (default: 2.5)",
    '--lambda <precision>': "the prior on the network's weights (default: 0.7)",
    '--ridge <varsigma>': "added to the diagonal of the hedge's regression (default: 0.001)",
    '--paths <count>': 'simulated paths (default: 1000)',
    '--seed <integer>': 'changes the paths, not the fits (default: 1)',
    '--seeds <count>': 'how many seeds, from --seed on, measure the spread (default: 10)',
    '--rate <decimal>': 'continuous annual rate (default: 0.01059)',
    '--risk-aversion <eta>': "charge eta x the portfolio's variance at every step (default: 0)",
    '--impact <kappa>': 'market impact of our own hedging (default: 0)',
    '--shares <theta>': 'shares that the option covers, for --impact (default: 100)',
  }).map(([flags, description]) => new Option(flags, description).argParser(decimal));
  const trainer = new Option('--trainer <name>', 'how the network is trained')
    .choices(['tensorflow', 'gauss-newton'])
    .default('tensorflow');
  return [...numbers, trainer].map((option) => option.helpGroup('The experiment:'));
}

export function addReplicateCommand(program: Command): void {
  const command = program
    .command('replicate')
    .description("run the paper's in-sample experiment on a run of sessions")
    .addOption(barsOption())
    .requiredOption('--from <date>', 'the first session; paths start when its opening bar ends')
    .requiredOption('--to <date>', 'the last session; the option expires at its close')
    .requiredOption('--strike <price>', "the option's strike", decimal)
    .addOption(new Option('--right <right>', 'the kind of option').choices(['call', 'put']).default('call'))
    .option('--report <file.html>', "also write a page with the paper's figures")
    .option('--json', 'print the results as JSON')
    .addHelpText('after', EXAMPLE)
    .action(runReplication);
  for (const option of [...experimentOptions(), ...barFileOptions()]) command.addOption(option);
}
