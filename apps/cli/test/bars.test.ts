import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runBellwether, scratchFolder } from '@bellwether/testing';
import { expect, test } from 'vitest';

const EXPORT = `Date;Close;High;Low;Open;Vol
12.03.2026 11:10;50,3;50,4;50,05;50,1;8.200
12.03.2026 11:05;50,1;50,2;50;50;900
`;

test('bars prints a file in our own format, and what it inferred on stderr', async () => {
  const { code, stdout, stderr } = await runBellwether(
    ['bars', '-', '--timezone', 'America/Chicago', '--stamp', 'end'],
    { stdin: EXPORT },
  );
  expect(code).toBe(0);
  expect(stdout).toBe(`time,open,high,low,close,volume
2026-03-12T16:00:00Z,50,50.2,50,50.1,900
2026-03-12T16:05:00Z,50.1,50.4,50.05,50.3,8200
`);
  expect(stderr).toMatch(/^note: Read commas as decimal marks/m);
  expect(stderr).toMatch(/2 bars in 1 session, from 2026-03-12T16:00:00Z to 2026-03-12T16:10:00Z/);
});

test('bars refuses in one line that names the file and the flag', async (context) => {
  const file = join(scratchFolder(context), 'export.csv');
  writeFileSync(file, EXPORT);
  const { code, stdout, stderr } = await runBellwether(['bars', file]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(/^error: .*export\.csv: .*--timezone America\/New_York\.\n$/);
});
