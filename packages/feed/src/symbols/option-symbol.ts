import { InputError } from '@bellwether/core-math';
import { dayOfDate } from '../calendar/days.js';
import { excerpt } from '../excerpt.js';

/** What an OCC symbol says. It does not give the exercise style, the settlement time or the multiplier. */
export interface OptionSymbol {
  /** Usually the underlying's ticker, but not always: SPXW is an option on SPX. */
  readonly root: string;
  /** YYYY-MM-DD. */
  readonly expiry: string;
  readonly strike: number;
  readonly right: 'call' | 'put';
}

const OCC_SYMBOL = /^(?:O:)?([A-Z0-9.]{1,6}) {0,5}(\d\d)(\d\d)(\d\d)([CP])(\d{8})$/;

/** Reads an OCC option symbol: padded (`XYZ   260618C00052500`), unpadded, or with Massive's `O:` in front. */
export function parseOptionSymbol(text: string): OptionSymbol {
  const refuse = (why: string): InputError =>
    new InputError(`${excerpt(text)} is not an OCC option symbol: ${why}.`);

  const parts = OCC_SYMBOL.exec(text.trim().toUpperCase());
  if (!parts) {
    throw refuse(
      'write the root, YYMMDD, C or P, and the strike x 1000 in eight digits, as in XYZ260618C00052500',
    );
  }
  const [, root, year, month, day, right, thousandths] = parts;
  const expiry = `20${year}-${month}-${day}`;
  if (Number.isNaN(dayOfDate(expiry))) throw refuse(`its expiry, ${expiry}, is not a date`);
  if (+thousandths === 0) throw refuse('its strike is 0');
  return { root, expiry, strike: +thousandths / 1000, right: right === 'C' ? 'call' : 'put' };
}
