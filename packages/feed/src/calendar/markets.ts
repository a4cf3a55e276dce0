import { readFileSync, statSync } from 'node:fs';
import { InputError } from '@bellwether/core-math';
import { excerpt } from '../excerpt.js';
import { crypto } from './crypto.js';
import { definedSchedule } from './defined-schedule.js';
import { type CalendarDefinition, parseCalendar } from './definition.js';
import jpx from './exchanges/jpx.json' with { type: 'json' };
import nse from './exchanges/nse.json' with { type: 'json' };
import { nyse } from './nyse.js';
import type { Schedule } from './schedule.js';

export const MARKET_NAMES = ['nyse', 'crypto', 'jpx', 'nse'] as const;

export type MarketName = (typeof MARKET_NAMES)[number];

/** All that a calendar is made from. It is plain data, so it can be sent to a thread or stored. */
export type MarketSpec = MarketName | CalendarDefinition;

const MOST_FILE_BYTES = 256 * 1024;

export function scheduleOf(market: MarketSpec): Schedule {
  if (typeof market !== 'string') return definedSchedule(parseCalendar(market));
  if (market === 'nyse') return nyse;
  if (market === 'crypto') return crypto;
  if (MARKET_NAMES.includes(market)) return definedSchedule(parseCalendar({ jpx, nse }[market]));
  throw new InputError(`${excerpt(market)} is not a market. Choose ${MARKET_NAMES.join(', ')}.`);
}

export const mostBarsASession = (market: MarketSpec): number => scheduleOf(market).mostBars;

/** What `--market` takes: a market's name, or else the path of a calendar's file, which is read and checked. */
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
