import { InputError } from '@bellwether/core-math';
import { excerpt } from '../text.js';
import { crypto } from './crypto.js';
import { definedSchedule } from './defined-schedule.js';
import { type CalendarDefinition, parseCalendar } from './definition.js';
import { nyse } from './nyse.js';
import type { Schedule } from './schedule.js';
import jpx from './exchanges/jpx.json' with { type: 'json' };
import nse from './exchanges/nse.json' with { type: 'json' };

export const MARKET_NAMES = ['nyse', 'crypto', 'jpx', 'nse'] as const;

export type MarketName = (typeof MARKET_NAMES)[number];

/** All that a calendar is made from. It is plain data, so it can be sent to a thread or stored. */
export type MarketSpec = MarketName | CalendarDefinition;

export function scheduleOf(market: MarketSpec): Schedule {
  if (typeof market !== 'string') return definedSchedule(parseCalendar(market));
  if (market === 'nyse') return nyse;
  if (market === 'crypto') return crypto;
  if (MARKET_NAMES.includes(market)) return definedSchedule(parseCalendar({ jpx, nse }[market]));
  throw new InputError(`${excerpt(market)} is not a market. Choose ${MARKET_NAMES.join(', ')}.`);
}

export const mostBarsASession = (market: MarketSpec): number => scheduleOf(market).mostBars;
