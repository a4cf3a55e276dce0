// Times `bellwether bars` on up to ten years of one-minute bars. Run: npm run build && npx tsx tools/bench/src/reader.ts
import { spawnSync } from 'node:child_process';
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createRandom } from '@bellwether/core-math';
import { createCalendar } from '@bellwether/market';
import { parse } from 'csv-parse';

const MINUTE_MS = 60_000;
const NAMES = ['timestamp', 'open', 'high', 'low', 'close', 'volume'];

const FORMATS = {
  csv: (cells: readonly unknown[]) => cells.join(),
  jsonl: (cells: readonly unknown[]) =>
    JSON.stringify(Object.fromEntries(NAMES.map((name, at) => [name, cells[at]]))),
};

/** Makes the child print its own use of processor and memory as it ends. */
const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** The hard case: extended hours, in UTC with no offset, so that the zone and the stamp must be inferred. */
function* lines(rows: number, format: keyof typeof FORMATS): Generator<string> {
  const calendar = createCalendar('nyse');
  const random = createRandom(1);
  if (format === 'csv') yield `${NAMES.join()}\n`;
  let left = rows;
  let close = 100;
  for (let day = calendar.nextSession(Date.UTC(2015, 0)); left > 0; day = calendar.nextSession(day.close)) {
    let text = '';
    for (
      let time = day.open - 210 * MINUTE_MS;
      time < day.close + 200 * MINUTE_MS && left-- > 0;
      time += MINUTE_MS
    ) {
      const open = close;
      close = Number((open * Math.exp(0.0005 * random.normal())).toFixed(4));
      const volume = (calendar.sessionAt(time) ? 50_000 : 500) + random.integer(5000);
      const stamp = new Date(time).toISOString().slice(0, 19).replace('T', ' ');
      text += `${FORMATS[format]([stamp, open, Math.max(open, close), Math.min(open, close), close, volume])}\n`;
    }
    yield text;
  }
}

function timeCommand(file: string): Record<string, number> {
  const started = performance.now();
  const args = ['--import', REPORT_USAGE, 'dist/bellwether.js', 'bars', file];
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) as NodeJS.ResourceUsage;
  return {
    'file MB': Math.round(statSync(file).size / 1e6),
    'wall s': Math.round((performance.now() - started) / 100) / 10,
    'CPU s': Math.round((usage.userCPUTime + usage.systemCPUTime) / 1e5) / 10,
    'peak MB': Math.round((usage.maxRSS * 1024) / 1e6),
  };
}

/** Why the reader splits lines itself. It needs each row's line number, which csv-parse gives with `info`. */
async function timeCsvParse(file: string): Promise<number> {
  const before = process.cpuUsage();
  await pipeline(createReadStream(file), parse({ info: true, trim: true }).resume());
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const folder = mkdtempSync(join(tmpdir(), 'bellwether-'));
try {
  const results = [];
  for (const [rows, format] of [
    [500_000, 'csv'],
    [1_000_000, 'csv'],
    [2_000_000, 'csv'],
    [2_000_000, 'jsonl'],
  ] as const) {
    const file = join(folder, `${rows}.${format}`);
    await pipeline(lines(rows, format), createWriteStream(file));
    results.push({ rows, format, ...timeCommand(file) });
  }
  console.table(results);
  const seconds = await timeCsvParse(join(folder, '500000.csv'));
  console.log(`csv-parse takes ${seconds.toFixed(1)} s of CPU only to split the 500,000 rows into cells.`);
} finally {
  rmSync(folder, { recursive: true });
}
