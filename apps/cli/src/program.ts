import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBacktestCommand } from './commands/backtest.js';
import { addBackupCommand } from './commands/backup.js';
import { addBarsCommand } from './commands/bars.js';
import { addFitCommand } from './commands/fit.js';
import { addMarketQuotesCommand } from './commands/market-quotes.js';
import { addPricePathsCommand } from './commands/price-paths.js';
import { addPriceCommand } from './commands/price.js';
import { addRiskCommand } from './commands/risk.js';
import { addServeCommand } from './commands/serve.js';
import { addWatchCommand } from './commands/watch.js';
import { addReplicateCommand } from './commands/replicate.js';

export function createProgram(): Command {
  const program = new Command('bellwether')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride();
  addPriceCommand(program);
  addRiskCommand(program);
  addPricePathsCommand(program);
  addBarsCommand(program);
  addMarketQuotesCommand(program);
  addServeCommand(program);
  addBackupCommand(program);
  addWatchCommand(program);
  addReplicateCommand(program);
  addBacktestCommand(program);
  addFitCommand(program);
  return program;
}
