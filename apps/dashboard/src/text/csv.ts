import type { Chain, Quote } from '@bellwether/protocol';

type Cell = string | number | boolean | null | undefined;

export type CsvRow = Record<string, Cell>;

/** A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe comes first. */
function cell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Under a header of the first row's names, at full precision. */
export function toCsv(rows: readonly CsvRow[]): string {
  const names = Object.keys(rows.at(0) ?? {});
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((line) => `${line.map(cell).join(',')}\n`).join('');
}

/** One row a contract. Each row carries its time and status, as it may be pasted alone. */
export function chainCsv(chain: Chain, quotes: readonly Quote[]): string {
  const { symbol, time, status, spot, spotTime, marketQuality } = chain;
  return toCsv(
    quotes.map((quote) => {
      const { expiry, strike, right, bid, price, ask, impliedVol, delta, gamma, theta, vega } = quote;
      const { standardError, hedgeRisk, blackScholes, exercise, earlyExercise, market, mark, edge, fair } =
        quote;
      return {
        ...{ symbol, time, status, spot, expiry, strike, right, bid, price, ask, impliedVol },
        ...{ delta, gamma, theta, vega, standardError, hedgeRisk, blackScholesPrice: blackScholes.price },
        ...{ spotTime, exercise, exerciseNow: earlyExercise?.now },
        ...{ marketTime: market?.time, marketBid: market?.bid, marketAsk: market?.ask },
        ...{ marketQuality, mark, edge, untradable: market?.untradable },
        ...{
          fairPrice: fair?.price,
          fairDelta: fair?.delta,
          fairEdge: fair?.edge,
          feedState: chain.feedState,
        },
      };
    }),
  );
}
