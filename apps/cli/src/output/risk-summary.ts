import type { Risk, RiskOptions, UnderlyingRisk } from '@bellwether/engine';
import { withFlags } from './diagnostics.js';
import { shownWarnings } from './risk-warnings.js';
import { type Column, fixed, tableLines } from './table.js';

type Portfolio = NonNullable<Risk['portfolio']>;

const WIDTH = 120;
const VIEWS = { model: '', fair: ' in the fair view', market: " in the market's view" };

export const money = (value: number): string => fixed(value, 2);
export const change = (share: number): string =>
  `${share > 0 ? '+' : ''}${Number((100 * share).toFixed(2))}%`;
export const labelled = (label: string, text: string): string => `${label.padEnd(13)}${text}`;

/** Coins are worth so much that their fractions matter. */
export function sharesText(shares: number, spot: number): string {
  return fixed(shares, Math.max(Math.round(Math.log10(spot)) - 1, 1));
}

export function valueText(
  { value, markValue }: Pick<Risk, 'value' | 'markValue'>,
  view: RiskOptions['view'] = 'model',
): string {
  const marked =
    markValue === null || view === 'market' ? '' : `, or ${money(markValue)} at the market's marks`;
  return `${money(value)}${VIEWS[view]}${marked}`;
}

export function attributionText({ total, ...parts }: NonNullable<Risk['attribution']>): string {
  return `${money(total)}: ${Object.entries(parts)
    .map(([name, part]) => `${name} ${fixed(part, 0)}`)
    .join(', ')}`;
}

function tradeText({ symbol, sharesToTrade }: UnderlyingRisk): string {
  return sharesToTrade === 0
    ? 'no trade'
    : `${sharesToTrade > 0 ? 'buy' : 'sell'} ${Math.abs(sharesToTrade)} ${symbol}`;
}

function tradeLines({ underlyings }: Risk): string[] {
  const optional = (
    title: string,
    cell: (risk: UnderlyingRisk) => string | undefined,
  ): Column<UnderlyingRisk>[] =>
    underlyings.some((risk) => cell(risk) !== undefined)
      ? [{ title, cell: (risk) => cell(risk) ?? '-' }]
      : [];
  return tableLines(
    [
      { title: 'underlying', cell: ({ symbol }) => symbol, align: 'left' },
      { title: 'to hedge', cell: tradeText, align: 'left' },
      { title: 'delta', cell: ({ delta, spot }) => sharesText(delta, spot) },
      ...optional('band', ({ band, spot }) => band && `±${sharesText(band.high, spot)}`),
      { title: 'spot', cell: ({ spot }) => String(Number(spot.toPrecision(8))) },
      ...optional('beta', ({ beta }) => beta?.toFixed(2)),
      { title: 'value', cell: ({ value }) => fixed(value, 0) },
      ...optional('profit', ({ attribution }) => attribution && fixed(attribution.total, 0)),
      ...optional('open profit', ({ openProfit }) =>
        openProfit === undefined ? undefined : fixed(openProfit, 0),
      ),
      { title: 'status', cell: ({ status }) => status, align: 'left' },
    ],
    underlyings,
  );
}

/** An item of a list, wrapped between words. */
function item(text: string): string[] {
  const lines = ['  -'];
  for (const word of text.split(/\s+/)) {
    if (lines[lines.length - 1].length + word.length >= WIDTH) lines.push('   ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

function listed(title: string, items: readonly string[]): string[] {
  return items.length > 0 ? [title, ...items.flatMap(item), ''] : [];
}

function portfolioLines(portfolio: Portfolio): string[] {
  const { reference, betaValue, betaDelta, dayRisk, dayShortfall, hedgeRisk, shocks } = portfolio;
  const name = reference ?? 'the basket';
  const exposure =
    betaDelta === null
      ? "of a basket of the book's underlyings"
      : `of ${name}, or ${sharesText(betaDelta, Math.abs(betaValue / betaDelta) || 1)} ${name}`;
  const rows: [string, (shock: Portfolio['shocks'][number]) => string][] = [
    [`If ${name} moves`, ({ spot }) => change(spot)],
    ['and volatility', ({ vol }) => change(vol)],
    ['over sessions', ({ days }) => String(days)],
    ['the profit is', ({ profit }) => fixed(profit, 0)],
  ];
  const [first, ...rest] = shocks.some(({ days }) => days > 0) ? rows : rows.toSpliced(2, 1);
  const columns = shocks.map((shock): Column<typeof first> => ({
    title: first[1](shock),
    cell: ([, cell]) => cell(shock),
  }));
  return [
    labelled('Exposure', `${fixed(betaValue, 0)} ${exposure}`),
    labelled(
      'Day risk',
      `${fixed(dayRisk, 0)} with no more hedging; the worst 5% of days lose ${fixed(dayShortfall, 0)} on average`,
    ),
    labelled('Hedge risk', `${fixed(hedgeRisk, 0)} if each underlying is hedged to expiry`),
    '',
    ...tableLines([{ title: first[0], cell: ([title]) => title, align: 'left' }, ...columns], rest),
  ];
}

/** The whole book on one screen: what to trade now, warnings, profit and risk. */
export function summaryLines(risk: Risk, { view, since }: RiskOptions): string[] {
  const { underlyings, leftOut, attribution, openProfit, portfolio } = risk;
  const newest = underlyings.map(({ spotTime }) => spotTime).sort((a, b) => Date.parse(b) - Date.parse(a));
  const rows =
    leftOut.length > 0
      ? [`The sums leave out ${leftOut.length} of the book's rows, which are listed last.`]
      : [];
  return [
    ...(underlyings.length > 0 ? [`The book at ${newest[0]}`, '', ...tradeLines(risk), ''] : []),
    ...listed('Warnings', [...shownWarnings(risk).map(withFlags), ...rows]),
    labelled('Book value', valueText(risk, view)),
    ...(attribution ? [labelled('Profit', `since ${since ?? ''}, ${attributionText(attribution)}`)] : []),
    ...(openProfit === undefined
      ? []
      : [labelled('Open profit', `${money(openProfit)} on the positions with an entry price`)]),
    ...(portfolio ? portfolioLines(portfolio) : []),
  ];
}
