import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatTime } from '@bellwether/market';
import { runBellwether } from '@bellwether/testing';
import { dataFile, readTrainingPart } from './data.js';

/** Copies the training part to a folder, and returns what `bellwether fit` prints for it. */
export async function fitTrainingPart(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'bellwether-fit-'));
  try {
    for (const { years, symbol, bars } of await readTrainingPart()) {
      const rows = bars.map(({ time, open, high, low, close, volume }) =>
        [symbol, formatTime(time), open, high, low, close, volume].join(),
      );
      const text = ['symbol,time,open,high,low,close,volume', ...rows, ''].join('\n');
      await writeFile(join(folder, `${symbol}_${years}.csv`), text);
    }
    const { code, stdout, stderr } = await runBellwether([
      'fit',
      '--bars',
      folder,
      '--events',
      dataFile('events.csv'),
    ]);
    if (code !== 0) throw new Error(stderr);
    return stdout;
  } finally {
    await rm(folder, { recursive: true });
  }
}
