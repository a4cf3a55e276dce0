// Prints the tables of docs/results.md, or the shipped coefficients. That page lists the commands.
import { readTestPart } from './data.js';
import { fitTrainingPart } from './fit.js';
import { otherMarketsTable } from './other-markets.js';
import { partsTable } from './parts.js';
import { markdown } from './table.js';
import { testPartTables } from './test-part.js';
import { type Tested, testAll } from './trades.js';

const [name = '', folder = ''] = process.argv.slice(2);

async function tested(): Promise<Tested[]> {
  if (!folder)
    throw new Error(
      'Name a folder in which to keep the trades, and a new one after any change to the model.',
    );
  return testAll(await readTestPart(), folder);
}

const COMMANDS: Partial<Record<string, () => Promise<string>>> = {
  fit: fitTrainingPart,
  test: async () =>
    testPartTables(await tested())
      .map(markdown)
      .join('\n'),
  parts: async () => markdown(partsTable(await tested())),
  markets: async () => markdown(await otherMarketsTable()),
};

const command = COMMANDS[name];
if (!command) throw new Error(`Give one of: ${Object.keys(COMMANDS).join(', ')}.`);
process.stdout.write(await command());
