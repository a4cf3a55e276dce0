import { type Tick, DAY_MS, barFault } from '@bellwether/market';
import { notify, type Context } from './context.js';
import { barStart, type FoldEvent } from './fold-parts.js';
import type { Part } from './provider.js';

/** A bar from far in the future would stay the newest, and hide every real one after it. */
const FURTHEST_AHEAD_MS = DAY_MS;

const NOTHING: FoldEvent = { type: 'fetched', parts: [] };

/** From a symbol as a provider writes it to the name that it was asked by. */
function namesOf(symbols: readonly string[]): Map<string, string> {
  return new Map([
    ...symbols.map((symbol) => [symbol.toUpperCase(), symbol] as const),
    ...symbols.map((symbol) => [symbol, symbol] as const),
  ]);
}

/** Keeps the regular-hours ticks of the symbols asked for. Whether a price is wild is for the model to judge. */
export function screenTicks({ calendar, now }: Context, symbols: readonly string[]): (tick: Tick) => Tick[] {
  const names = namesOf(symbols);
  return ({ symbol: written, time, price }) => {
    const symbol = names.get(written);
    const isSound = price > 0 && price < Infinity && Math.abs(time - now()) < FURTHEST_AHEAD_MS;
    return symbol !== undefined && isSound && calendar.sessionAt(time) ? [{ symbol, time, price }] : [];
  };
}

/** Keeps the sound, regular-hours parts of the symbols asked for, under the names that they were asked by. */
export function screenParts(context: Context, symbols: readonly string[]): (event: FoldEvent) => FoldEvent {
  const { calendar, now, provider } = context;
  const names = namesOf(symbols);

  const faultOf = (part: Part): string | undefined => {
    if (part.time % provider.partMs !== 0) return 'it does not start on the grid';
    if (part.time > now() + FURTHEST_AHEAD_MS) return "it is in the future; check this machine's clock";
    return barFault({ ...part, time: barStart(part.time) });
  };

  const screen = (part: Part): Part[] => {
    const symbol = names.get(part.symbol);
    if (symbol === undefined) return [];
    const fault = faultOf(part);
    if (fault) notify(context, `dropped a bar of ${symbol} stamped ${part.time}: ${fault}`);
    return !fault && calendar.sessionAt(part.time) ? [{ ...part, symbol }] : [];
  };

  return (event) => {
    if (event.type === 'release') return event;
    if (event.type === 'fetched') return { ...event, parts: event.parts.flatMap(screen) };
    const part = screen(event.part).at(0);
    return part ? { ...event, part } : NOTHING;
  };
}
