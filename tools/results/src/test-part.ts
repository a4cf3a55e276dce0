import { type Trade, rmsRatio } from '@bellwether/research';
import { SCORE_COLUMNS, hedgeScore, scoreRow } from './scores.js';
import type { Table } from './table.js';
import { AT_THE_MONEY, CALL_ABOVE, PUT_BELOW, type Tested, type TradeSet } from './trades.js';

const YEARS = ['2025', '2022-23'];
const HORIZONS = [
  ['sameDay', 'same day'],
  ['fiveSessions', 'five sessions'],
] as const;
const WINGS = [PUT_BELOW, CALL_ABOVE];
const COMPARED = ['model', 'bootstrap', 'har', 'seasonal'] as const;

type Option = Pick<Trade, 'moneyness'>;
/** The trades at the money, under a name. */
type Group = readonly [name: string, trades: readonly Trade[]];

function tradesOf(stocks: readonly Tested[], set: TradeSet, option: Option = AT_THE_MONEY): Trade[] {
  return stocks.flatMap((stock) => stock[set].filter(({ moneyness }) => moneyness === option.moneyness));
}

function byYears(stocks: readonly Tested[]): Group[] {
  return HORIZONS.flatMap(([set, horizon]) =>
    YEARS.map((years): Group => {
      const own = stocks.filter((stock) => stock.years === years);
      return [`${years}, ${horizon}`, tradesOf(own, set)];
    }),
  );
}

function atTheMoney(stocks: readonly Tested[]): Table {
  const calm = tradesOf(stocks, 'fiveSessions').filter(({ events }) => !events.includes('earnings'));
  const groups: Group[] = [
    ...HORIZONS.map(([set, horizon]): Group => [`Both, ${horizon}`, tradesOf(stocks, set)]),
    ...byYears(stocks),
    ['Five sessions, no earnings', calm],
    ['At 09:35, after a gap', tradesOf(stocks, 'afterGaps')],
  ];
  const rows = groups.map(([name, trades]) => scoreRow(name, trades));
  return { title: 'At the money', rows: [SCORE_COLUMNS, ...rows] };
}

function overBaseline(stocks: readonly Tested[]): Table {
  const rows = byYears(stocks).map(([name, trades]) => [
    name,
    ...COMPARED.map((strategy) => rmsRatio(trades, strategy, 'baseline').value.toFixed(3)),
  ]);
  return { title: "Error over the baseline's", rows: [['', ...COMPARED], ...rows] };
}

function wings(stocks: readonly Tested[]): Table {
  const rows = HORIZONS.flatMap(([set, horizon]) =>
    WINGS.map((option) => scoreRow(`${option.right}s, ${horizon}`, tradesOf(stocks, set, option))),
  );
  return { title: 'One deviation out of the money', rows: [SCORE_COLUMNS, ...rows] };
}

function hedges(stocks: readonly Tested[]): Table {
  const rows = (['plainDelta', 'har'] as const).flatMap((rival) =>
    HORIZONS.map(([set, horizon]) => [
      `${rival}, ${horizon}`,
      ...[PUT_BELOW, AT_THE_MONEY, CALL_ABOVE].map((option) =>
        hedgeScore(tradesOf(stocks, set, option), rival),
      ),
    ]),
  );
  return { title: 'The hedge alone', rows: [['Over', 'Put below', 'At the money', 'Call above'], ...rows] };
}

export function testPartTables(stocks: readonly Tested[]): Table[] {
  return [atTheMoney, overBaseline, wings, hedges].map((table) => table(stocks));
}
