// Prints the tables of docs/results.md, or the shipped coefficients. That page lists the commands.
import { againstMarket } from './against-market.js';
import { bookTables } from './books/tables.js';
import { readTestPart, readUntrained } from './data.js';
import { fitTrainingPart } from './fit.js';
import { otherMarketsTable } from './other-markets.js';
import { partsTable } from './parts.js';
import { markdown } from './table.js';
import { testPartTables } from './test-part.js';
import { type Tested, testAll } from './trades.js';

const [name = '', folder = ''] = process.argv.slice(2);

function keptIn(): string {
  if (folder) return folder;
  throw new Error('Name a folder in which to keep the trades, and a new one after any change to the model.');
}

async function tested(): Promise<Tested[]> {
  return testAll(await readTestPart(), keptIn());
}

const COMMANDS: Partial<Record<string, () => Promise<string>>> = {
  fit: fitTrainingPart,
  test: async () =>
    testPartTables(await tested())
      .map(markdown)
      .join('\n'),
  parts: async () => markdown(partsTable(await tested())),
  books: async () =>
    bookTables(await readUntrained(), keptIn())
      .map(markdown)
      .join('\n'),
  quotes: () => againstMarket(keptIn()),
  markets: async () => markdown(await otherMarketsTable()),
};

const command = COMMANDS[name];
if (!command) throw new Error(`Give one of: ${Object.keys(COMMANDS).join(', ')}.`);
process.stdout.write(await command());
