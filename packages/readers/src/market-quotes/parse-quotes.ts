import { InputError, memoise } from '@bellwether/core-math';
import {
  type Calendar,
  type MarketQuotes,
  type RawQuote,
  excerpt,
  isRootOf,
  listedTerms,
  parseOptionSymbol,
  plural,
  printable,
  rightNamed,
  settlementsOn,
  underlyingOf,
} from '@bellwether/market';
import { type DecimalMark, isBlank, readNumber } from '../tables/cells/number.js';

import type { Conventions } from '../tables/conventions.js';
import { atRow, refusal } from '../tables/errors.js';
import { Report, Tally } from '../tables/report.js';
import { conventionsOf } from './quote-conventions.js';
import type { QuoteRow } from './quote-rows.js';
import { expiryOf, seenAt } from './quote-times.js';

export interface FileQuote extends RawQuote, Pick<MarketQuotes, 'symbol' | 'quality'> {
  readonly time?: number;
}

export interface QuoteConventions extends Conventions {
  /** The zone of times without an offset, where their column's name gives none. By default it is the market's. */
  readonly timezone?: string;
  /** When the quotes of a file with one snapshot were seen, in ISO 8601. A date alone is its close. It overrides the file's own time. */
  readonly quotedAt?: string;
  /** The expiry of quotes whose rows name none, as `parseExpiry` takes it. It overrides one in the file's name. */
  readonly quotedExpiry?: string;
}

/** The most that an OCC symbol has room for. */
const MAX_US_STRIKE = 99_999.999;

const QUALITIES = ['delayed', 'indicative', 'synthetic'] as const;

/** Deribit's inverse options are quoted in these coins. In dollars, most of their premiums would be far above the bound. */
const COIN = { roots: ['BTC', 'ETH'], premium: 1.5 };

/** A root's cell counts where it is the underlying's, adjusted or not. Before 2010 it held a code of the whole contract. */
function rootOf({ root, symbol }: QuoteRow): string | undefined {
  const plain = root.normalize('NFKC').toUpperCase().replace(/^[$^]/, '');
  const isOwn = /^[A-Z\d.&_-]{1,20}$/.test(plain) && (!symbol || /\d/.test(plain) || isRootOf(plain, symbol));
  return isOwn ? plain : undefined;
}

/** Whether a contract delivers what its root's usually do. A coin's options are quoted for one coin, whatever their size. */
function isStandard({ multiplier }: QuoteRow, root: string, market: string): boolean {
  if (isBlank(multiplier) || market === 'crypto' || /^regular$/i.test(multiplier)) return true;
  const listed = listedTerms(root, market).multiplier;
  return listed === undefined || readNumber(multiplier, 'point') === listed;
}

function isInCoin(rows: readonly QuoteRow[], decimal: DecimalMark): boolean {
  const asks = rows
    .filter(({ contract }) => COIN.roots.includes(contract.split('-')[0].toUpperCase()))
    .map(({ ask }) => readNumber(ask, decimal))
    .filter((ask) => ask > 0);
  return asks.filter((ask) => ask < COIN.premium).length > asks.length / 2;
}

/** The quotes of a table's rows, in money. Those that cannot be priced are left out and reported; a bad row refuses the file. */
export function parseQuotes(
  rows: readonly QuoteRow[],
  calendar: Calendar,
  given: QuoteConventions,
  report: Report,
): FileQuote[] {
  const { dateOrder: order, decimal } = conventionsOf(rows, given, report);
  const inCoin = isInCoin(rows, decimal);
  // How the file's times were read is of no interest once they are overridden.
  const ofTimes = given.quotedAt === undefined ? report : new Report();
  const timesIn = memoise((zone: string) =>
    memoise((text: string) => seenAt(text, order, zone, calendar, ofTimes)),
  );
  const writtenExpiry = memoise((text: string) => expiryOf(text, order, calendar));
  const underlying = memoise(underlyingOf);
  const settlements = settlementsOn(calendar);

  function number(text: string, what: string): number | undefined {
    const value = readNumber(text, decimal);
    if (Number.isFinite(value)) return value;
    if (isBlank(text)) return undefined;
    throw new InputError(`The ${what} is ${excerpt(text)}, not a number.`);
  }

  function contractOf(row: QuoteRow): {
    root?: string;
    expiry: string | number;
    strike: number;
    right: 'call' | 'put';
  } {
    const date = row.expiry || (given.quotedExpiry ?? row.fileExpiry);
    try {
      if (row.contract || !row.strike) return parseOptionSymbol(row.contract || row.symbol);
    } catch (error) {
      // A vendor's own name for the contract does no harm beside its terms.
      if (!row.strike || !date) throw error;
    }
    const strike = number(row.strike, 'strike') ?? 0;
    if (strike <= 0) throw new InputError(`The strike is ${excerpt(row.strike)}, not a price above 0.`);
    if (strike > MAX_US_STRIKE && calendar.market === 'nyse') {
      throw refusal(
        `The strike is ${excerpt(row.strike)}, which no US option has. If it is in thousandths, divide it by 1,000.`,
        { option: 'calendar' },
      );
    }
    const right = rightNamed(row.right);
    if (!right) throw new InputError(`The right is ${excerpt(row.right)}, not call or put.`);
    if (!date) throw refusal('The expiry is missing.', { option: 'quotedExpiry' });
    return { root: rootOf(row), expiry: writtenExpiry(date), strike, right };
  }

  /** A quote, or why it is left out. */
  function parse(row: QuoteRow): FileQuote | string {
    // The underlying's own quote, or a future's.
    if (
      !row.strike &&
      /^[\^$]?[A-Z._]{1,9}(-PERPETUAL|-\d\d?[A-Z]{3}\d\d)?$/.test(row.contract || row.symbol)
    )
      return 'of things that are not options';
    const { root, strike, right, expiry: written } = contractOf(row);
    const expiry = typeof written === 'number' ? written : settlements(root ?? row.symbol)(written);
    if (typeof expiry === 'string') return expiry;
    if (!isStandard(row, root ?? row.symbol, calendar.market))
      return 'of contracts adjusted for a corporate action';
    const scale = inCoin && COIN.roots.includes(root ?? '') ? number(row.forward, 'underlying price') : 1;
    if (!scale)
      throw new InputError(
        'The premium is in coin. Give it in dollars, or its forward in a column named underlying_price.',
      );
    const [bid, ask] = [number(row.bid, 'bid'), number(row.ask, 'ask')].map(
      (price) => price && (scale === 1 ? price : Number((price * scale).toPrecision(12))),
    );
    const timeOf = timesIn(given.timezone ?? row.zone ?? calendar.zone);
    return {
      root,
      expiry,
      strike,
      right,
      bid,
      ask,
      symbol:
        root === undefined
          ? printable((row.symbol || row.root).normalize('NFC').slice(0, 64)) || undefined
          : underlying(root),
      time: row.time ? timeOf(row.time) : undefined,
      updated: row.updated ? timeOf(row.updated) : undefined,
      quality: QUALITIES.find((quality) => quality === row.quality),
    };
  }

  const quotes: FileQuote[] = [];
  const leftOut = new Map<string, Tally>();
  const isTimed = rows.some(({ time }) => time);
  for (const row of rows) {
    const quote = atRow('quote', row.line, report, () => {
      if (isTimed && !row.time) throw new InputError('The time is missing.');
      return parse(row);
    });
    if (typeof quote !== 'string') quotes.push(quote);
    else {
      const tally = leftOut.get(quote) ?? new Tally();
      leftOut.set(quote, tally);
      tally.add(row.line);
    }
  }
  const reasons = [...leftOut].map(
    ([reason, tally]) => `Left out ${plural(tally.count, 'quote')} ${reason} (${tally.where(report)}).`,
  );
  if (quotes.length === 0) throw new InputError(`No quote can be used. ${reasons.join(' ')}`);
  for (const reason of reasons)
    report[reason.includes('no session') ? 'warn' : 'note']('unpriced-quotes', reason);
  if (inCoin)
    report.note(
      'premiums-in-coin',
      "Turned premiums in coin into dollars, at each contract's underlying price.",
    );
  return quotes;
}
