import type { Chain, Quote } from '@bellwether/engine';
import { type Column, fixed, moneyDecimals, tableLines } from './table.js';

function quoteColumns(spot: number): Column<Quote>[] {
  const decimals = moneyDecimals(spot);
  const money = (value: number | null): string => fixed(value, decimals);
  return [
    { title: 'strike', cell: ({ strike }) => String(strike) },
    { title: 'right', cell: ({ right }) => right, align: 'left' },
    { title: 'bid', cell: ({ bid }) => money(bid) },
    { title: 'price', cell: ({ price }) => money(price) },
    { title: 'ask', cell: ({ ask }) => money(ask) },
    { title: '±', cell: ({ standardError }) => money(standardError) },
    { title: 'risk', cell: ({ hedgeRisk }) => money(hedgeRisk) },
    {
      title: 'vol',
      cell: ({ impliedVol }) => (impliedVol === null ? '-' : `${fixed(100 * impliedVol, 1)}%`),
    },
    { title: 'delta', cell: ({ delta }) => fixed(delta, 3) },
    { title: 'gamma', cell: ({ gamma }) => fixed(gamma, Math.max(Math.round(Math.log10(spot)) + 2, 0)) },
    { title: 'theta', cell: ({ theta }) => money(theta) },
    { title: 'vega', cell: ({ vega }) => money(vega) },
    { title: 'B-S', cell: ({ blackScholes }) => money(blackScholes.price) },
  ];
}

/** A chain as text: a heading, then a block for each expiry. */
export function formatChain({ symbol, time, spot, status, quotes }: Chain): string {
  const heading = [symbol, spot, time, status].filter((part) => part !== null).join('  ');
  if (spot === null || quotes.length === 0)
    return `${heading}\nNo quotes yet: the model needs one complete session.\n`;

  const columns = quoteColumns(spot);
  if (quotes.some(({ impact }) => impact)) {
    columns.push({
      title: 'impact',
      cell: ({ impact }) =>
        impact?.converged === false ? 'unsettled' : fixed(impact?.cost ?? null, moneyDecimals(spot)),
    });
  }
  const [header, ...rows] = tableLines(columns, quotes);
  const lines = quotes.flatMap(({ expiry }, index) =>
    expiry === quotes[index - 1]?.expiry
      ? rows[index]
      : ['', `${time !== null && expiry <= time ? 'Expired' : 'Expires'} ${expiry}`, header, rows[index]],
  );
  return `${[heading, ...lines].join('\n')}\n`;
}
