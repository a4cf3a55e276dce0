export type DecimalMark = 'point' | 'comma';

const BLANK = /^(|-+|[–—.]|nan|nat|null|none|n\/?a|#n\/a|<na>|<empty>|\\n)$/i;

/** What may stand around a number: a currency, or the apostrophe that makes a spreadsheet keep it as text. */
const DRESSING = /^'|^(US\$|USD|EUR|[$€£¥\x80])\s?|\s?(USD|EUR|[$€£¥\x80])$/g;

/** Thousands are grouped in threes, or in twos before the last three, as in India. */
const spelling = (group: string, mark: string): RegExp =>
  new RegExp(
    `^([+-]?(?:\\d*|[1-9]\\d{0,2}(?:[${group}'’\\s]\\d{2,3})*[${group}'’\\s]\\d{3}))(?:[${mark}](\\d*))?(e[+-]?\\d+)?\\s?([kmb])?$`,
    'i',
  );

const SPELLINGS = { point: spelling(',', '.'), comma: spelling('.', ',') };
const EXPONENTS: Record<string, string> = { k: 'e3', m: 'e6', b: 'e9' };

function readAs(text: string, mark: DecimalMark): number {
  const parts: (string | undefined)[] =
    SPELLINGS[mark].exec(text.normalize('NFKC').replace(DRESSING, '').replace('−', '-')) ?? [];
  const [, whole = '', fraction = '', exponent = '', suffix] = parts;
  return Number(
    `${whole.replace(/[^\d-]/g, '')}.${fraction}${exponent}${suffix ? EXPONENTS[suffix.toLowerCase()] : ''}`,
  );
}

const [ZERO, POINT, COMMA] = ['0', '.', ','].map((char) => char.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * Digits with at most one decimal mark, which nearly every cell is. Up to 15 digits are an exact double, as is
 * the power of ten, so their quotient is rounded just as `Number` rounds.
 */
function readPlain(text: string, mark: DecimalMark): number | undefined {
  let digits = 0;
  let markAt = -1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === (mark === 'point' ? POINT : COMMA) && markAt < 0 && at > 0) markAt = at;
    else return undefined;
  }
  if (text === '') return NaN;
  if (text.length > 15) return Number(text.replace(',', '.'));
  return markAt < 0 ? digits : digits / POWERS_OF_TEN[text.length - 1 - markAt];
}

/** A number as people write it, or NaN. `mark` only settles those, like 1,234, that can be read both ways. */
export function readNumber(text: string, mark: DecimalMark): number {
  const plain = readPlain(text, mark);
  if (plain !== undefined) return plain;
  const value = readAs(text, mark);
  return Number.isNaN(value) ? readAs(text, mark === 'point' ? 'comma' : 'point') : value;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(readNumber(text, 'point'));
}

/** Whether a cell says that it has no value. */
export function isBlank(text: string): boolean {
  return BLANK.test(text);
}

/** The decimal mark that most of the telling cells have, if any tells: 12,5 and 1.234.567 do, 1,234 does not. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark | undefined {
  const unreadable = (mark: DecimalMark): number =>
    cells.filter((cell) => Number.isNaN(readAs(cell, mark))).length;
  const lead = unreadable('comma') - unreadable('point');
  if (lead === 0) return undefined;
  return lead > 0 ? 'point' : 'comma';
}
