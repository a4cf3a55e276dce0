import type { Risk, UnderlyingRisk } from '@bellwether/engine';
import { printable } from './printable.js';
import { type Column, fixed, moneyDecimals, tableLines } from './table.js';

type Underlying = Omit<UnderlyingRisk, 'status'> & Partial<Pick<UnderlyingRisk, 'status'>>;
/** The engine's book, or a server's. */
type Book = Omit<Risk, 'underlyings'> & { readonly underlyings: readonly Underlying[] };

const money = (value: number): string => fixed(value, 2);
const change = (share: number): string => `${share > 0 ? '+' : ''}${fixed(100 * share, 0)}%`;
const valueLine = ({ value, markValue }: Pick<Book, 'value' | 'markValue'>): string =>
  `${money(value)}${markValue === null ? '' : `, or ${money(markValue)} at the market's marks`}`;
const labelled = (label: string, text: string): string => `${label.padEnd(12)}${text}`;

/** Coins are worth so much that their fractions matter. */
const sharesText = (shares: number, spot: number): string =>
  fixed(shares, Math.max(Math.round(Math.log10(spot)) - 1, 1));

function shockLines({ shocks }: Underlying): string[] {
  const moves = [...new Set(shocks.map(({ spot }) => spot))];
  const columns = moves.map((move): Column<number> => ({
    title: change(move),
    cell: (vol) => fixed(shocks.find((shock) => shock.spot === move && shock.vol === vol)?.profit ?? null, 0),
  }));
  return tableLines(
    [{ title: 'vol \\ spot', cell: change }, ...columns],
    [...new Set(shocks.map(({ vol }) => vol))],
  );
}

function underlyingLines(risk: Underlying): string[] {
  const { symbol, spot, spotTime, status, sharesToTrade, delta, gamma, theta, vega } = risk;
  const trade = `${sharesToTrade > 0 ? 'buy' : 'sell'} ${Math.abs(sharesToTrade)} ${symbol}`;
  return [
    [symbol, spot, spotTime, status].filter(Boolean).join('  '),
    ...tableLines(
      [
        { title: 'position', cell: (position) => position.symbol, align: 'left' },
        { title: 'quantity', cell: ({ quantity }) => String(quantity) },
        { title: 'price', cell: ({ price }) => fixed(price, moneyDecimals(spot)) },
        { title: 'value', cell: ({ value }) => money(value) },
        { title: 'delta', cell: (position) => sharesText(position.delta, spot) },
      ],
      risk.positions,
    ),
    '',
    labelled('To hedge', sharesToTrade === 0 ? 'no trade' : trade),
    labelled('Value', valueLine(risk)),
    labelled(
      'Greeks',
      `delta ${sharesText(delta, spot)}, gamma ${Number(gamma.toPrecision(3))}, theta ${money(theta)}, vega ${money(vega)}`,
    ),
    labelled(
      'Hedge risk',
      `${money(risk.hedgeRisk)}; the worst 5% of outcomes lose ${money(risk.expectedShortfall)} on average`,
    ),
    '',
    'Profit with no hedge, if spot and implied volatility change now:',
    ...shockLines(risk),
    '',
  ];
}

/** A book as text: a block for each underlying, what was left out, and the total. */
export function formatRisk(book: Book): string {
  const leftOut = book.leftOut.map(({ symbol, quantity, reason }) =>
    `  ${symbol} (${quantity}): ${reason}`.replace(/\s/g, ' '),
  );
  const lines = [
    ...book.underlyings.flatMap(underlyingLines),
    ...(leftOut.length > 0 ? ['Left out of every sum:', ...leftOut, ''] : []),
    labelled('Book value', valueLine(book)),
  ];
  return `${printable(lines.join('\n'))}\n`;
}

/** For stderr, which may go to a log, so they name no position. */
export function riskWarnings({ underlyings, leftOut }: Book): string[] {
  return [
    ...underlyings.flatMap(({ symbol, warnings = [] }) =>
      warnings.map((warning) => (underlyings.length > 1 ? `${symbol}: ${warning}` : warning)),
    ),
    ...(leftOut.length > 0
      ? [`The sums leave out ${leftOut.length} of the book's rows. The result lists them.`]
      : []),
  ];
}
