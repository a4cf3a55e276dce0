import { type OptionSymbol, dateOfDay, isTicker, optionNamed, rightNamed } from '@bellwether/market';
import { readDate } from '../tables/cells/date.js';
import { readNumber } from '../tables/cells/number.js';

const LONGEST_NAME = 120;

const MONTH = '(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[A-Z]{0,6}';
const YEAR = String.raw`(?:20)?\d\d`;

/** A whole date, in any of the ways that brokers write one among a contract's terms. */
const DATE = new RegExp(
  String.raw`(?<=^| )(?:20\d\d-\d\d-\d\d|\d\d?[/-]\d\d?[/-]${YEAR}|${MONTH} ?\d\d?(?:,? '?|')${YEAR}|\d\d?[ -]?${MONTH}[ -]?'?${YEAR}|${YEAR}[01]\d[0-3]\d)(?= |$)`,
);
const RIGHT = /^(CALLS?|PUTS?|C|P)$/;
const STRIKE = /^\$?\d[\d,]*(\.\d+)?$/;

/** CALL (XYZ) XYZ CORP JUN 18 26 $52.5 (100 SHS), and CALL XYZ CORP $52.5 EXP 06/18/26. */
const WITH_COMPANY = [
  new RegExp(String.raw`^(CALL|PUT) \((\S+)\) .*?(${MONTH} \d\d? \d\d \$[\d.,]+)(?: \(100 SHS\))?$`),
  /^(CALL|PUT) ().* (\$[\d.,]+ EXP \S+)$/,
];

function expiryIn(text: string): string | undefined {
  const spaced = text
    .replace(/^(\d{6})$/, '20$1')
    .replace(/^([A-Z]+)(?=\d)/, '$1 ')
    .replace(/ ?'/, ' ');
  const day = readDate(spaced)?.day ?? NaN;
  return Number.isNaN(day) ? undefined : dateOfDay(day);
}

/**
 * The contract that a text names: by a symbol, or by a root, a date, a strike and a right in any order, with nothing else.
 * `ticker` stands in for a missing root. A date in figures is month first, as in a symbol.
 */
export function contractIn(written: string, ticker = ''): OptionSymbol | undefined {
  if (written.length > LONGEST_NAME || !/\d/.test(written)) return undefined;
  const symbol = optionNamed(written);
  if (symbol) return symbol;
  const upper = written.toUpperCase().replace(/\s+/g, ' ').replace('’', "'");
  const text = (WITH_COMPANY.map((form) => form.exec(upper)?.slice(1).join(' ')).find(Boolean) ?? upper)
    // Trader Workstation: SPX (SPXW) JUN18'26 6000 PUT @CBOE.
    .replace(/^\S+ \((\w+)\)/, '$1')
    .replace(/ @(SMART|CBOE2?|AMEX|ISE|PHLX|BOX|PSE|BATS|NASDAQ\w*)$| EXP(?= )/g, '')
    // TD Ameritrade: XYZ_061826C52.5.
    .replace(/^(\w+)_(\d\d)(\d\d)(\d\d)([CP])/, '$1 $2/$3/$4 $5 ')
    .replace(/(?<= \$?[\d.]+)([CP])(?= |$)/, ' $1');
  const date = DATE.exec(text)?.[0] ?? '';
  const parts = text.replace(date, ' ').split(' ').filter(Boolean);
  const take = (pattern: RegExp): string => {
    const index = parts.findLastIndex((part) => pattern.test(part));
    return index < 0 ? '' : parts.splice(index, 1)[0];
  };
  const right = rightNamed(take(/^(CALL|PUT)S?$/) || take(RIGHT));
  const strike = readNumber(take(STRIKE), 'point');
  const expiry = expiryIn(date);
  const root = parts.join(' ') || ticker;
  return right && expiry && strike > 0 && isTicker(root)
    ? { root: rootOf(root), expiry, strike, right }
    : undefined;
}

export const rootOf = (ticker: string): string => ticker.toUpperCase().replace(/[ /^$-]/g, '');

const STRIKE_AND_RIGHT =
  /\d ?(CALL|PUT)S?\b(?!.WRITE)|\b(CALL|PUT)S? [$@]?\d|\d{6}[CP]\d|^\S+ \$?\d[\d.]* ?[CP]$/;
const PART_OF_DATE = new RegExp(String.raw`\d/\d|\d-\d\d-\d|\b${MONTH}[ -]?'?\d|\d[ -]?${MONTH}`);
const ANY_RIGHT = /\b(CALL|PUT)S?\b|\d ?[CP]\b|\b[CP] ?\$?\d/;

/** Whether a text speaks of a contract, whole or not. A fund's name, as in NASDAQ 100 COVERED CALL ETF, does not. */
export function seemsContract(written: string): boolean {
  const text = written.slice(0, LONGEST_NAME).toUpperCase();
  if (/\b(ETF|ETN|FUND|FD)\b(?!.*\$\d)/.test(text) && !/^(CALL|PUT)\b/.test(text)) return false;
  return STRIKE_AND_RIGHT.test(text) || (PART_OF_DATE.test(text) && ANY_RIGHT.test(text));
}
