import { DAY_MS, HOUR_MS, MINUTE_MS, dayNumber, zoneClock } from '@bellwether/market';
import { readTime } from '../tables/cells/time.js';
import { zoneInLabel } from '../tables/cells/zone-names.js';

const LANGUAGES =
  'fr de es pt it nl sv da nb fi pl cs sk sl hr hu ro bg ru uk el tr he ar hi id ms ca et lv lt'.split(' ');

/** As Chinese, Japanese, Korean and Vietnamese number their months. */
const NUMBERED_MONTH = /(\d\d?) ?[月월]|tháng (\d\d?)/u;
const AFTERNOON = /(?<!\p{L})(p\.? ?m|μ\.μ|ptg|م)(?!\p{L})|下午|晚上|午後|오후/u;
const MORNING = /(?<!\p{L})(a\.? ?m|π\.μ|pg|ص)(?!\p{L})|上午|凌晨|午前|오전/u;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{M}]{3,}/gu) ?? [];

/** The months that a text may name in some languages. Node's own locale data has their names. */
function monthsNamed(text: string, languages: readonly string[], month: 'long' | 'short'): number[] {
  const words = new Set(wordsOf(text));
  const found = languages.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
    const names = Array.from({ length: 12 }, (_, index) =>
      wordsOf(format.format(Date.UTC(2000, index, 15)).toLowerCase()),
    );
    return names.flatMap((name, index) =>
      name.length > 0 && name.every((word) => words.has(word)) ? [index + 1] : [],
    );
  });
  return [...new Set(found)];
}

function monthOf(text: string): number | undefined {
  const numbered = NUMBERED_MONTH.exec(text);
  if (numbered) return Number(numbered.slice(1).find(Boolean));
  const english = [...monthsNamed(text, ['en'], 'long'), ...monthsNamed(text, ['en'], 'short')];
  const months = english.length > 0 ? english.slice(0, 1) : monthsNamed(text, LANGUAGES, 'long');
  // Listopada is October in Croatian and November in Polish.
  return months.length === 1 ? months[0] : undefined;
}

/**
 * The time in the title of Cboe's table, which the browser writes in its own language: "July 9, 2022 at 5:28 PM EDT",
 * "10 novembre 2023 à 18:55 UTC−5". With no zone that is known here, it is New York's, as in every sample seen.
 */
export function readCboeTime(written: string): number | undefined {
  const text = written
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(' @ ', ' ')
    .replace(/\p{Cf}/gu, '');
  const clock = zoneClock(
    zoneInLabel((text.match(/(?:UTC|GMT) ?[+-]1?\d(?::[0-5]\d)?|\b[A-Z]{2,4}\b/g) ?? []).join(' ')) ??
      'America/New_York',
  );
  const plain = readTime(text);
  if (plain && plain.kind !== 'date' && !Number.isNaN(plain.time))
    return plain.kind === 'wall' ? clock.toInstant(plain.time) : plain.time;

  const rest = text.toLowerCase().replace(/(utc|gmt) ?[+-][\d:]+/, '');
  const time = /(?<!\d)(\d\d?)(?::|\.| h )([0-5]\d)(?::[0-5]\d)?(?!\d)/.exec(rest);
  const numbers =
    rest
      .replace(time?.[0] ?? '', ' ')
      .replace(NUMBERED_MONTH, ' ')
      .match(/\d+/g) ?? [];
  const [year, day] = numbers.map(Number).sort((a, b) => b - a);
  const month = monthOf(rest);
  if (!time || numbers.length !== 2 || month === undefined) return undefined;
  const hour = AFTERNOON.test(rest) ? (+time[1] % 12) + 12 : MORNING.test(rest) ? +time[1] % 12 : +time[1];
  const wall = dayNumber(year, month, day) * DAY_MS + hour * HOUR_MS + +time[2] * MINUTE_MS;
  return Number.isNaN(wall) || hour > 23 ? undefined : clock.toInstant(wall);
}
