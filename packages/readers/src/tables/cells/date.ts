import { memoise } from '@bellwether/core-math';
import { dayNumber } from '@bellwether/market';

/** Days are day numbers, and NaN where there is no such date. */
export interface DateReading {
  /** The day, reading 03/04/2026 month first. */
  readonly day: number;
  /** The day, reading 03/04/2026 day first. The same as `day` for a form that has only one order. */
  readonly dayFirst: number;
  /** How much of the text is the date. */
  readonly length: number;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const YEAR = String.raw`(\d{4}|\d\d)(?![\d:])`;

const monthOf = (text: string): number => +text || MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1;
const yearOf = (text: string): number => (text.length === 4 ? +text : +text + (+text < 80 ? 2000 : 1900));

/** Each form, and the group that holds its year, month and day. */
const FORMS = [
  { pattern: String.raw`(\d{4})[-/.](\d\d?|[a-z]{3})[-/.](\d\d?)(?!\d)`, year: 1, month: 2, day: 3 },
  { pattern: String.raw`((?:19|20)\d\d)(\d\d)(\d\d)(?=$|[^\d.]|\d{4}$|\d{6}$)`, year: 1, month: 2, day: 3 },
  // No country puts the month first and dots between.
  { pattern: String.raw`(\d\d?)\. ?(\d\d?)\. ?${YEAR}`, year: 3, month: 2, day: 1 },
  { pattern: String.raw`(\d\d?)[-/](\d\d?)[-/]${YEAR}`, year: 3, month: 1, day: 2, eitherOrder: true },
  {
    pattern: String.raw`(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?${YEAR}`,
    year: 3,
    month: 2,
    day: 1,
  },
  {
    pattern: String.raw`([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ]${YEAR}`,
    year: 3,
    month: 1,
    day: 2,
  },
].map((form) => ({ ...form, pattern: new RegExp(`^'?${WEEKDAY}${form.pattern}`, 'i') }));

function matchDate(text: string): DateReading | undefined {
  for (const form of FORMS) {
    const parts = form.pattern.exec(text);
    if (!parts) continue;
    const year = yearOf(parts[form.year]);
    const month = monthOf(parts[form.month]);
    const dayOfMonth = +parts[form.day];
    const day = dayNumber(year, month, dayOfMonth);
    const dayFirst = form.eitherOrder ? dayNumber(year, dayOfMonth, month) : day;
    return Number.isNaN(day) && Number.isNaN(dayFirst)
      ? undefined
      : { day, dayFirst, length: parts[0].length };
  }
  return undefined;
}

const matchRemembered = memoise(matchDate, 10_000);

/** The date at the start of a text. Most are ten characters long, and a day's rows all share those. */
export function readDate(text: string): DateReading | undefined {
  const hasBreak = text.length === 10 || text[10] === ' ' || text[10] === 'T';
  const usual = hasBreak ? matchRemembered(text.slice(0, 10)) : undefined;
  return usual?.length === 10 ? usual : matchDate(text);
}
