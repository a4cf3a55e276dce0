import { InputError } from '@bellwether/core-math';
import { dayOfDate } from '../calendar/days.js';
import { excerpt } from '../text.js';

/** What an option's symbol says. `listedTerms` has what it does not: style, settlement and multiplier. */
export interface OptionSymbol {
  /** Usually the underlying's ticker, but not always: SPXW is an option on SPX. */
  readonly root: string;
  /** YYYY-MM-DD. */
  readonly expiry: string;
  readonly strike: number;
  readonly right: 'call' | 'put';
}

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const LONGEST_SYMBOL = 80;

const OCC_ROOT = '(?<root>[A-Z0-9.]{1,6})';
const ROOT = '(?<root>[A-Z0-9][A-Z0-9.&/_]{0,19}(?: [A-C])?)';
const YYMMDD = String.raw`(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)`;
const YEAR = String.raw`(?<year>(?:20)?\d\d)`;
const DAY = String.raw`(?<day>\d\d?)`;
const MONTH_NAME = `(?<month>${MONTHS.join('|')})`;
/** Deribit writes the point as a `d`. */
const STRIKE = String.raw`\$?(?<strike>(?:[1-9]\d{0,2}(?:,\d{3}){1,2}|\d{1,7})(?:[.D]\d+)?|\.\d+)`;
const RIGHT = '(?<right>[CP])(?:ALL|UT|E)?';

/** docs/markets.md has an example of each. */
const SPELLINGS = [
  String.raw`(?:O:|[.-])?${OCC_ROOT} ?${YYMMDD}(?<right>[CP])(?<thousandths>\d{8})`,
  // Without its prefix this could be an OCC symbol that has lost a digit, and so can a strike that starts with 0.
  String.raw`[.-]${OCC_ROOT}${YYMMDD}(?<right>[CP])(?!0\d)${STRIKE}`,
  String.raw`${ROOT} (?<month>\d\d?)/${DAY}/${YEAR} ${STRIKE} ${RIGHT}`,
  `${ROOT} ${MONTH_NAME} ${DAY},? ['’]?${YEAR} ${STRIKE} ${RIGHT}`,
  `${ROOT}[ -]${DAY} ?${MONTH_NAME} ?${YEAR}[ -]${STRIKE}[ -]${RIGHT}`,
  `${ROOT}-${YYMMDD}-${STRIKE}-${RIGHT}`,
].map((spelling) => new RegExp(`^${spelling}$`));

/** The contract, or why the text names none. */
function match(text: string): OptionSymbol | string {
  const plain = text.trim().replace(/\s+/g, ' ').toUpperCase();
  const spellings = plain.length > LONGEST_SYMBOL ? [] : SPELLINGS;
  const parts = spellings.find((spelling) => spelling.test(plain))?.exec(plain)?.groups;
  if (!parts) {
    return (
      'write the root, YYMMDD, C or P, and the strike x 1000 in eight digits, as in XYZ260618C00052500, ' +
      "or a broker's spelling, as in .XYZ260618C52.5"
    );
  }
  const { root, year, day, right, thousandths } = parts;
  const month = String(MONTHS.indexOf(parts.month) + 1 || parts.month);
  const expiry = `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const strike = thousandths ? +thousandths / 1000 : +parts.strike.replaceAll(',', '').replace('D', '.');
  if (Number.isNaN(dayOfDate(expiry))) return `its expiry, ${expiry}, is not a date`;
  if (strike === 0) return 'its strike is 0';
  return { root: root.replace(/[ /]/g, ''), expiry, strike, right: right === 'C' ? 'call' : 'put' };
}

/** Reads an OCC option symbol, padded or not, or a broker's or a crypto exchange's spelling of one. */
export function parseOptionSymbol(text: string): OptionSymbol {
  const option = match(text);
  if (typeof option === 'string')
    throw new InputError(`${excerpt(text)} is not an OCC option symbol: ${option}.`);
  return option;
}

/** As `parseOptionSymbol`, for a text that may be something else. */
export function optionNamed(text: string): OptionSymbol | undefined {
  const option = match(text);
  return typeof option === 'string' ? undefined : option;
}

/** C, Call, PUT, or India's CE and PE. */
export function rightNamed(text: string): OptionSymbol['right'] | undefined {
  if (/^c(alls?|e)?$/i.test(text)) return 'call';
  return /^p(uts?|e)?$/i.test(text) ? 'put' : undefined;
}

/**
 * The unpadded OCC symbol, as XYZ260618C00052500. On the crypto market, and where OCC has no room for the root or the
 * strike, it is Deribit's spelling: BTC-7FEB25-106000-P.
 */
export function formatOptionSymbol({ root, expiry, strike, right }: OptionSymbol, market?: string): string {
  const [year, month, day] = expiry.slice(2).split('-');
  const letter = right === 'call' ? 'C' : 'P';
  const thousandths = Math.round(strike * 1000);
  const fits = /^[A-Z0-9.]{1,6}$/.test(root) && thousandths < 1e8 && thousandths / 1000 === strike;
  return fits && market !== 'crypto'
    ? `${root.replaceAll('.', '')}${year}${month}${day}${letter}${String(thousandths).padStart(8, '0')}`
    : `${root}-${+day}${MONTHS[+month - 1]}${year}-${strike}-${letter}`;
}
