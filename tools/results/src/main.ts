// Prints a table of docs/results.md: `npm run results -- smile`, or `npm run results -- --sessions 1`.
import { backtestTable } from './backtests.js';
import { smileTable } from './market-smile.js';

const data = process.env.BELLWETHER_DATA;
if (!data)
  throw new Error('Set BELLWETHER_DATA to the folder of market data that docs/development.md describes.');

const flags = process.argv.slice(2);
const [header, ...rows] = flags[0] === 'smile' ? await smileTable(data) : await backtestTable(data, flags);
for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
