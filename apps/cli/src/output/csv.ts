import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** Quoted where it must be, and never a formula to a spreadsheet. */
export function csvText(text: string): string {
  const inert = text.replace(/^(?=[=+@-])/, "'");
  return /[",]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Prints a table piece by piece, after its summary on stderr. */
export async function printCsv(summary: string, pieces: Iterable<string>): Promise<void> {
  process.stderr.write(`${summary}\n`);
  await pipeline(Readable.from(pieces), process.stdout, { end: false });
}
