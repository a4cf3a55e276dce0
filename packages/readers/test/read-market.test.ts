import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@bellwether/core-math';
import { createCalendar, parseExpiry } from '@bellwether/market';
import { scratchFolder } from '@bellwether/testing';
import { describe, expect, test } from 'vitest';
import { readMarket } from '../src/index.js';

const at = Date.parse;
const own = (fields) => ({
  version: 1,
  name: 'own',
  zone: 'Europe/Berlin',
  covers: { from: '2026-01-01', to: '2026-12-31' },
  hours: ['09:00-17:30'],
  ...fields,
});

describe("a user's calendar", () => {
  test.for(['utf8', 'utf16le'])('is read from a file in %s', (encoding, context) => {
    const path = join(scratchFolder(context), 'xetra.json');
    const definition = own({
      holidays: { '2026-05-01': 'May Day' },
      specialDays: { '2026-12-30': ['09:00-14:00'] },
    });
    writeFileSync(path, `\uFEFF${JSON.stringify(definition)}`, encoding);
    expect(readMarket(path)).toEqual(definition);
    const calendar = createCalendar(readMarket(path));
    expect(calendar.closureOn('2026-05-01')).toBe('May Day');
    expect(parseExpiry('2026-12-30', calendar)).toBe(at('2026-12-30T13:00Z'));
  });

  test('is not confused with a name', (context) => {
    expect(readMarket('JPX')).toBe('jpx');
    expect(() => readMarket('lse')).toThrow(/neither a market nor a file.*jpx, nse/);
    expect(() => readMarket(scratchFolder(context))).toThrow(InputError);
  });
});
