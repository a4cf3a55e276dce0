import type { Quote, SymbolInfo } from '@bellwether/protocol';
import { grouped } from './format.js';
import { dateLabel, dateOf, wallClock, wallSeconds } from './time.js';

export type Contract = Pick<Quote, 'expiry' | 'strike' | 'right'>;

export function contractKey({ expiry, strike, right }: Contract): string {
  return `${expiry} ${strike} ${right}`;
}

/** As monthly SPX options do, on a date when SPXW options settle at the close. */
function settlesAtOpen(expiry: string, { market, zone }: SymbolInfo): boolean {
  return market !== 'crypto' && wallClock(wallSeconds(expiry, zone)) < '10:00';
}

/** What the URL and requests call an expiry: its date, which means the close, or else its time. */
export function expiryName(expiry: string, info: SymbolInfo): string {
  return settlesAtOpen(expiry, info) ? expiry : dateOf(expiry);
}

/** Such as "Mar 13" or "Mar 20 AM". Given the time `now`, a date in another year says which. */
export function expiryLabel(name: string, now = name, label = dateLabel): string {
  const year = name.slice(0, 4);
  return (
    label(dateOf(name)) + (now.startsWith(year) ? '' : ` ${year}`) + (name === dateOf(name) ? '' : ' AM')
  );
}

/** Such as "Mar 13 52.5 call". */
export function contractLabel({ expiry, strike, right }: Contract, info: SymbolInfo, now?: string): string {
  return `${expiryLabel(expiryName(expiry, info), now)} ${strike} ${right}`;
}

/** An index's own name, but for SPX's weeklies: off the third Friday, `SPX` would mean the close. */
function openingRoot(symbol: string, date: string): string {
  const index = symbol.replace(/^.*[:^$]/, '');
  const day = new Date(date);
  const monthly = day.getUTCDay() === 5 && Math.ceil(day.getUTCDate() / 7) === 3;
  return index === 'SPX' && !monthly ? 'SPXO' : index;
}

/** Such as "XYZ 03/13/2026 52.5 C": a broker's spelling, which has room for any root and strike. */
export function contractSymbol({ expiry, strike, right }: Contract, info: SymbolInfo): string {
  const { symbol, root = symbol } = info;
  const [year, month, day] = dateOf(expiry).split('-');
  const listed = settlesAtOpen(expiry, info) ? openingRoot(symbol, dateOf(expiry)) : root;
  return `${listed} ${month}/${day}/${year} ${strike} ${right === 'call' ? 'C' : 'P'}`;
}

/** Shares trade whole, and coins do not. */
export function unitsOf({ market }: SymbolInfo): { name: string; decimals: number } {
  return market === 'crypto' ? { name: 'coins', decimals: 4 } : { name: 'shares', decimals: 0 };
}

/** Such as "buy 1,200". Undefined if that rounds to nothing. */
export function orderLabel(units: number, info: SymbolInfo): string | undefined {
  const size = grouped(Math.abs(units), unitsOf(info).decimals);
  return size === '0' ? undefined : `${units > 0 ? 'buy' : 'sell'} ${size}`;
}
