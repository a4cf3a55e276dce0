import type { Trade } from '@bellwether/research';
import { SCORE_COLUMNS, scoreRow } from './scores.js';
import type { Table } from './table.js';
import { AT_THE_MONEY, CALL_ABOVE, PUT_BELOW, type Tested, type TradeSet } from './trades.js';

const YEARS = ['2025', '2022-23'];
const HORIZONS = [
  ['sameDay', 'same day'],
  ['fiveSessions', 'five sessions'],
] as const;

const isFund = ({ symbol }: Tested): boolean => /^(SPY|QQQ|SMH|GDX|UDOW|XL.)$/.test(symbol);
const crossesEarnings = ({ events }: Trade): boolean => events.includes('earnings');

export function tradesOf(
  stocks: readonly Tested[],
  set: TradeSet,
  option: Pick<Trade, 'moneyness'> = AT_THE_MONEY,
): Trade[] {
  return stocks.flatMap((stock) => stock[set].filter(({ moneyness }) => moneyness === option.moneyness));
}

function atTheMoneyRows(years: string, stocks: readonly Tested[], set: TradeSet): string[][] {
  const all = tradesOf(stocks, set);
  const isLater = ({ time }: Trade): boolean => time >= stocks[0].laterFrom;
  const unseen = stocks.filter(({ trains }) => !trains);
  const byEarnings = (crosses: boolean): string[] =>
    scoreRow(
      `${crosses ? '' : 'not '}across earnings`,
      all.filter((trade) => crossesEarnings(trade) === crosses),
    );
  return [
    scoreRow(`**${years}**`, all),
    scoreRow(`the ${unseen.length} other symbols`, tradesOf(unseen, set)),
    scoreRow(`from ${stocks[0].laterFrom}`, all.filter(isLater)),
    ...(set === 'fiveSessions' ? [true, false].map(byEarnings) : []),
  ];
}

function wingRows(years: string, stocks: readonly Tested[]): string[][] {
  return HORIZONS.flatMap(([set, horizon]) =>
    [false, true].flatMap((funds) =>
      [PUT_BELOW, CALL_ABOVE].map((option) =>
        scoreRow(
          `${years}, ${horizon}, ${funds ? 'fund' : 'stock'} ${option.right}s`,
          tradesOf(
            stocks.filter((stock) => isFund(stock) === funds),
            set,
            option,
          ),
        ),
      ),
    ),
  );
}

export function testPartTables(tested: readonly Tested[]): Table[] {
  const table = (title: string, rows: (years: string, stocks: Tested[]) => string[][]): Table => ({
    title,
    rows: [
      SCORE_COLUMNS,
      ...YEARS.flatMap((years) =>
        rows(
          years,
          tested.filter((stock) => stock.years === years),
        ),
      ),
    ],
  });
  return [
    ...HORIZONS.map(([set, horizon]) =>
      table(`At the money, ${horizon}`, (years, stocks) => atTheMoneyRows(years, stocks, set)),
    ),
    table('At 09:35 after a large gap', (years, stocks) => [scoreRow(years, tradesOf(stocks, 'afterGaps'))]),
    table('One deviation out of the money', wingRows),
  ];
}
