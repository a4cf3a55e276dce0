import type { Risk, RiskOptions, UnderlyingRisk } from '@bellwether/engine';
import { printable } from './printable.js';
import {
  attributionText,
  change,
  labelled,
  money,
  sharesText,
  summaryLines,
  valueText,
} from './risk-summary.js';
import { type Column, fixed, moneyDecimals, tableLines } from './table.js';

type Position = UnderlyingRisk['positions'][number];

const gammaText = (gamma?: number): string =>
  gamma === undefined ? '-' : String(Number(gamma.toPrecision(3)));

function positionLines({ positions, spot }: UnderlyingRisk): string[] {
  const columns: Column<Position>[] = [
    { title: 'position', cell: ({ symbol }) => symbol, align: 'left' },
    { title: 'quantity', cell: ({ quantity }) => String(quantity) },
    { title: 'price', cell: ({ price }) => fixed(price, moneyDecimals(spot)) },
    { title: 'value', cell: ({ value }) => money(value) },
    { title: 'delta', cell: ({ delta }) => sharesText(delta, spot) },
    { title: 'gamma', cell: ({ gamma }) => gammaText(gamma) },
    { title: 'theta', cell: ({ theta }) => fixed(theta ?? null, 2) },
    { title: 'vega', cell: ({ vega }) => fixed(vega ?? null, 2) },
  ];
  if (positions.some(({ openProfit }) => openProfit !== undefined))
    columns.push({ title: 'open profit', cell: ({ openProfit }) => fixed(openProfit ?? null, 2) });
  return positions.length > 0 ? [...tableLines(columns, positions), ''] : [];
}

function settledLines({ settled, spot }: UnderlyingRisk): string[] {
  if (!settled) return [];
  const lines = tableLines(
    [
      { title: 'settled', cell: ({ symbol }) => symbol, align: 'left' },
      { title: 'quantity', cell: ({ quantity }) => String(quantity) },
      { title: 'shares', cell: ({ shares }) => sharesText(shares, spot) },
      { title: 'cash', cell: ({ cash }) => money(cash) },
    ],
    settled,
  );
  return [...lines, ''];
}

function optionLines({
  spot,
  delta,
  gamma,
  theta,
  vega,
  hedgeRisk,
  expectedShortfall,
  shocks,
}: UnderlyingRisk): string[] {
  const columns = [...new Set(shocks.map((shock) => shock.spot))].map((move): Column<number> => ({
    title: change(move),
    cell: (vol) => fixed(shocks.find((shock) => shock.spot === move && shock.vol === vol)?.profit ?? null, 0),
  }));
  return [
    labelled(
      'Greeks',
      `delta ${sharesText(delta, spot)}, gamma ${gammaText(gamma)}, theta ${money(theta)}, vega ${money(vega)}`,
    ),
    labelled(
      'Hedge risk',
      `${money(hedgeRisk)}; the worst 5% of outcomes lose ${money(expectedShortfall)} on average`,
    ),
    '',
    'Profit with no hedge, if spot and implied volatility change now:',
    ...tableLines(
      [{ title: 'vol \\ spot', cell: change }, ...columns],
      [...new Set(shocks.map(({ vol }) => vol))],
    ),
  ];
}

function underlyingLines(risk: UnderlyingRisk, view: RiskOptions['view']): string[] {
  const { symbol, spot, spotTime, status, positions, attribution } = risk;
  return [
    '',
    [symbol, spot, spotTime, status].join('  '),
    ...positionLines(risk),
    ...settledLines(risk),
    labelled('Value', valueText(risk, view)),
    ...(attribution ? [labelled('Profit', attributionText(attribution))] : []),
    ...(positions.some(({ contract }) => contract) ? optionLines(risk) : []),
  ];
}

/** A book as text: the whole of it, then a block for each underlying, and what was left out. */
export function formatRisk(risk: Risk, options: RiskOptions): string {
  const leftOut = risk.leftOut.map(({ symbol, quantity, reason }) =>
    `  ${symbol} (${quantity}): ${reason}`.replace(/\s/g, ' '),
  );
  const lines = [
    ...summaryLines(risk, options),
    ...risk.underlyings.flatMap((each) => underlyingLines(each, options.view)),
    ...(leftOut.length > 0 ? ['', 'Left out of every sum:', ...leftOut] : []),
  ];
  return `${printable(lines.join('\n'))}\n`;
}
