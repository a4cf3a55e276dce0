import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBacktestCommand } from './commands/backtest.js';
import { addBackupCommand } from './commands/backup.js';
import { addBarsCommand } from './commands/bars.js';
import { addEventsCommand } from './commands/events.js';
import { addExportCommand } from './commands/export.js';
import { addFitCommand } from './commands/fit.js';
import { addMarketQuotesCommand } from './commands/market-quotes.js';
import { addPositionsCommand } from './commands/positions.js';
import { addPricePathsCommand } from './commands/price-paths.js';
import { addPriceCommand } from './commands/price.js';
import { addRiskCommand } from './commands/risk.js';
import { addScanCommand } from './commands/scan.js';
import { addScoreCommand } from './commands/score.js';
import { addServeCommand } from './commands/serve.js';
import { addWatchCommand } from './commands/watch.js';
import { addReplicateCommand } from './commands/replicate.js';
import { HELP_LAYOUT } from './options/help.js';
import { warnOfRepeats } from './options/repeats.js';

export function createProgram(): Command {
  const program = new Command('bellwether')
    .description(manifest.description)
    .version(manifest.version)
    .configureHelp(HELP_LAYOUT)
    .exitOverride();
  program.commandsGroup('Prices and hedges:');
  addPriceCommand(program);
  addRiskCommand(program);
  addScanCommand(program);
  addServeCommand(program);
  addWatchCommand(program);
  program.commandsGroup('Data:');
  addBarsCommand(program);
  addMarketQuotesCommand(program);
  addPositionsCommand(program);
  addEventsCommand(program);
  addBackupCommand(program);
  addExportCommand(program);
  program.commandsGroup('Research:');
  addBacktestCommand(program);
  addScoreCommand(program);
  addFitCommand(program);
  addPricePathsCommand(program);
  addReplicateCommand(program);
  program.commands.forEach(warnOfRepeats);
  program.commandsGroup('Help:').helpCommand(true);
  return program;
}
