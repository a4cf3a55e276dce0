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
  expect(stderr).toMatch(/^error: .*export\.csv: .*--timezone America\/New_York\)\n$/);
});

test('market-quotes prints a chain in our own format, which reads back the same', async () => {
  const stdin = 'contractSymbol,bid,ask\nXYZ260313P00052500,3,3.1\nXYZ260313C00052500,0,0.05\n';
  const { code, stdout, stderr } = await runBellwether(
    ['market-quotes', '-', '--quoted-at', '2026-03-10T11:30'],
    { stdin },
  );
  expect(code).toBe(0);
  expect(stdout).toBe(`time,symbol,expiry,strike,right,bid,ask
2026-03-10T15:30:00Z,XYZ,2026-03-13T20:00:00Z,52.5,put,3,3.1
`);
  expect(stderr).toMatch('Left out 1 quote: 1 one-sided');
  expect((await runBellwether(['market-quotes', '-'], { stdin: stdout })).stdout).toBe(stdout);
});

test('market-quotes names the flag for a missing expiry, and takes it and a delay', async () => {
  const stdin = 'strike,right,bid,ask\n52.5,put,3,3.1\n';
  const command = ['market-quotes', '-', '--quoted-at', '2026-03-10T11:45', '--quote-delay', '15'];
  expect((await runBellwether(command, { stdin })).stderr).toMatch('(--quoted-expiry)');
  const { stdout } = await runBellwether([...command, '--quoted-expiry', '2026-03-13'], { stdin });
  expect(stdout).toMatch('2026-03-10T15:30:00Z,,2026-03-13T20:00:00Z,52.5,put,3,3.1');
});

test('positions prints a book, which reads back the same, and says what it left out', async () => {
  const stdin =
    'As of 2026-03-10\nTicker,Way,Qty,Avg Price\n.XYZ260618C52.5,S,2,0.84\nXYZ,B,100,\n/ESM6,B,1,6000\n';
  const { stdout, stderr } = await runBellwether(['positions', '-'], { stdin });
  expect(stdout).toBe('symbol,quantity,entryPrice\nXYZ260618C00052500,-2,0.84\nXYZ,100,\n');
  expect(stderr).toMatch(/warning: Left out 1 of \/ESM6.*\n2 positions, held at 2026-03-10T20:00:00Z/);
  expect((await runBellwether(['positions', '-'], { stdin: stdout })).stdout).toBe(stdout);
});

test("events prints a vendor's calendar under the symbol given, and it reads back the same", async () => {
  const stdin = 'Date,Dividends\n2026-03-12 00:00:00-04:00,0.26\n';
  const { stdout } = await runBellwether(['events', '-', '--symbol', 'XYZ'], { stdin });
  expect(stdout).toBe('symbol,kind,time,value\nXYZ,dividend,2026-03-12T13:30:00Z,0.26\n');
  expect((await runBellwether(['events', '-'], { stdin: stdout })).stdout).toBe(stdout);
});
