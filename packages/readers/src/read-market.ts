import { readFileSync, statSync } from 'node:fs';
import { InputError } from '@bellwether/core-math';
import { type MarketSpec, MARKET_NAMES, excerpt, parseCalendar } from '@bellwether/market';

const MOST_FILE_BYTES = 256 * 1024;

/** A market by its name, or else from the path of a calendar's file, which is read and checked. */
export function readMarket(nameOrPath: string): MarketSpec {
  const name = MARKET_NAMES.find((known) => known === nameOrPath.toLowerCase());
  if (name) return name;

  const source = `The calendar ${nameOrPath}`;
  let json: unknown;
  try {
    const file = statSync(nameOrPath);
    if (!file.isFile() && !file.isFIFO()) throw new Error('it is not a file');
    if (file.size > MOST_FILE_BYTES) throw new Error(`it is over ${MOST_FILE_BYTES / 1024} kB`);
    const bytes = readFileSync(nameOrPath);
    // Windows PowerShell writes UTF-16.
    json = JSON.parse(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'ENOENT'
        ? `${excerpt(nameOrPath)} is neither a market nor a file. Choose ${MARKET_NAMES.join(', ')}, or give a calendar's JSON file.`
        : `${source} cannot be read as JSON: ${message.replace(/\p{Cc}+/gu, ' ')}.`,
    );
  }
  return parseCalendar(json, source);
}
