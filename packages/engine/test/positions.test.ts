import { describe, expect, test } from 'vitest';
import { riskOf } from '../src/index.js';
import { codesOf, feb, jumping, option, outlookAt, quoteOf, through } from './books.js';

const FRIDAY = feb('13T16:00');
const bars = through(FRIDAY, 100);
const stock = (quantity, symbol = 'XYZ') => ({ symbol, quantity });

describe('at expiry', () => {
  const atClose = outlookAt(FRIDAY, { bars });
  const tuesday = outlookAt(feb('17T10:00'), { bars });
  const put = option(-20, 'put', 105, 13);

  test('options in the money deliver shares for their strike, and the rest leave nothing', () => {
    const book = [{ ...put, entryPrice: 2 }, option(3, 'call', 90, 13), option(-4, 'call', 110, 13)];
    const risk = riskOf(atClose, book);
    const [xyz] = risk.underlyings;
    expect(xyz.settled).toMatchObject([
      { ...put, shares: 2000, cash: -210_000 },
      { shares: 300, cash: -27_000 },
      { shares: 0, cash: 0 },
    ]);
    expect(xyz).toMatchObject({ delta: 2300, sharesToTrade: -2300, positions: [] });
    expect(risk.value).toBeCloseTo(-10_000 + 3000, 6);
    expect(risk.openProfit).toBeCloseTo(-6000, 6);
    expect(risk.portfolio.shocks[0].profit).toBeCloseTo(-0.1 * 230_000, 6);
    expect(risk.diagnostics.filter(({ code }) => code === 'settled').map(({ level }) => level)).toEqual([
      'warning',
      'warning',
      'note',
    ]);
  });

  test('shares that were called away need no trade, at a tick too', () => {
    const atTick = outlookAt(feb('13T15:55'), { bars, ticks: [{ time: FRIDAY, price: 100 }] });
    for (const outlook of [atClose, atTick])
      expect(riskOf(outlook, [option(-10, 'call', 95, 13), stock(1000)]).underlyings[0]).toMatchObject({
        sharesToTrade: 0,
        value: 95_000,
      });
  });

  test('after the next open, only a book from before the expiry settles; another is warned', () => {
    expect(riskOf(tuesday, [put], { heldAt: '2026-02-13T15:00' }).underlyings[0].delta).toBe(2000);
    expect(riskOf(tuesday, [put], { since: '2026-02-12' }).underlyings[0].delta).toBe(2000);
    const worthless = option(1, 'put', 90, 13);
    const risk = riskOf(tuesday, [put, worthless]);
    expect(risk.leftOut).toMatchObject([put, worthless]);
    expect(risk.diagnostics).toMatchObject([
      {
        code: 'maybe-delivered',
        symbol: put.symbol,
        message: expect.stringContaining('bought 2,000 shares'),
      },
    ]);
  });

  test('where the bars cannot say what happened, a warning does', () => {
    const holed = outlookAt(feb('17T10:00'), { bars: bars.filter(({ time }) => time !== feb('13T15:55')) });
    expect(codesOf(riskOf(holed, [put], { heldAt: '2026-02-12' }), put.symbol)).toContain(
      'settlement-unsure',
    );
    const old = { symbol: 'XYZ260116C00100000', quantity: 1 };
    expect(codesOf(riskOf(tuesday, [old], { heldAt: '2026-01-02' }))).toEqual(['maybe-delivered']);
  });

  test('an index settles in cash, and its morning contract apart from its evening one', () => {
    const index = through(feb('20T09:35'), 100);
    const book = [option(2, 'call', 90, 20, 'SPX'), option(-2, 'call', 90, 20, 'SPXW')];
    const [spx] = riskOf(outlookAt(feb('20T12:00'), { symbol: 'SPX', bars: index }), book).underlyings;
    expect(spx.settled).toEqual([{ ...book[0], shares: 0, cash: expect.closeTo(2000, 6) }]);
    expect(spx.positions).toMatchObject([book[1]]);
    expect(spx.sharesToTrade).toBe(200);
  });
});

describe('before exercise', () => {
  test('a pin is named from the start of its last session, and until the next', () => {
    const pinned = option(-50, 'call', 100, 13);
    const far = option(-1, 'call', 110, 13);
    const deep = option(-1, 'put', 110, 13);
    const warned = (time) => {
      const risk = riskOf(outlookAt(time, { bars: through(time, 100.03) }), [pinned, far, deep]);
      return [pinned, far, deep].map(({ symbol }) =>
        codesOf(risk, symbol).filter((code) => code !== 'settled'),
      );
    };
    expect(warned(feb('12T16:00'))).toEqual([[], [], []]);
    for (const time of ['13T09:35', '13T15:55'])
      expect(warned(feb(time))).toEqual([['pin-risk'], [], ['assignment-likely']]);
    expect(warned(FRIDAY)).toEqual([['pin-risk'], [], []]);
  });

  test(
    'a call is warned of on the eve of a dividend that is more than its time value',
    { tags: ['slow'] },
    () => {
      const events = [{ kind: 'dividend', time: feb('18T09:30'), value: 1 }];
      const book = [option(-10, 'call', 90, 20), option(4, 'call', 91, 20), option(-10, 'call', 99.5, 27)];
      const warned = (time, options) => {
        const outlook = outlookAt(time, { bars: through(time, 100), events, settings: { rate: 0.04 } });
        const risk = riskOf(outlook, book, options);
        return book.map(({ symbol }) => codesOf(risk, symbol));
      };
      expect(warned(feb('13T15:55'))).toEqual([[], [], []]);
      for (const time of ['17T09:35', '17T15:55'])
        expect(warned(feb(time))).toEqual([['assignment-likely'], ['exercise-due'], []]);
      expect(warned(feb('18T09:35'))).toEqual([[], [], []]);
      expect(warned(feb('18T09:35'), { heldAt: '2026-02-17T12:00' })[0]).toEqual(['maybe-assigned']);
    },
  );
});

describe('corporate actions', () => {
  const exDate = feb('17T09:30');
  const now = feb('17T11:00');
  const book = [{ ...stock(100), entryPrice: 90 }, option(-1, 'put', 100, 20)];

  test('a book from before a split is adjusted for it, and one from after is not', () => {
    const events = [{ kind: 'split', time: exDate, value: 3 }];
    const outlook = outlookAt(now, { bars: jumping(bars, exDate, 1 / 3), events });
    const after = [{ ...stock(300), entryPrice: 30 }, option(-3, 'put', 33.33, 20)];
    const risk = riskOf(outlook, book, { heldAt: '2026-02-13' });
    expect(risk.underlyings[0].positions).toMatchObject(
      after.map((each, at) => ({
        ...each,
        listedAs: { symbol: book[at].symbol, quantity: book[at].quantity },
      })),
    );
    expect(codesOf(risk)).toContain('adjusted');
    const restated = riskOf(outlook, after, { heldAt: '2026-02-17T08:00' });
    expect([restated.value, restated.openProfit]).toEqual([risk.value, risk.openProfit]);
    expect(codesOf(restated).filter((code) => code.includes('adjusted'))).toEqual([]);
    expect(codesOf(riskOf(outlook, book))).toContain('maybe-unadjusted');

    const before = outlookAt(FRIDAY, { bars, events });
    const undone = riskOf(before, after, { heldAt: '2026-02-17T08:00' });
    expect(undone.value / riskOf(before, book).value).toBeCloseTo(1, 3);
  });

  test('a reverse split keeps what a book is worth', () => {
    const events = [{ kind: 'split', time: exDate, value: 0.125 }];
    const split = riskOf(outlookAt(now, { bars: jumping(bars, exDate, 8), events }), book, {
      heldAt: '2026-02-13',
    });
    expect(split.value / riskOf(outlookAt(now, { bars }), book).value).toBeCloseTo(1, 4);
  });

  test('a special dividend lowers the strikes of the options that were open', () => {
    const events = [{ kind: 'special-dividend', time: exDate, value: 5 }];
    const outlook = outlookAt(now, { bars: jumping(bars, exDate, 0.95), events });
    const [xyz] = riskOf(outlook, [...book, option(1, 'call', 90, 13)], { heldAt: '2026-02-12' }).underlyings;
    const restruck = option(-1, 'put', 95, 20);
    expect(xyz.positions).toMatchObject([book[0], { ...restruck, price: quoteOf(outlook, restruck).price }]);
    expect(xyz.settled).toMatchObject([{ shares: 100, cash: -9000 }]);
  });

  test("one symbol's impossible dividend leaves only that symbol out", () => {
    const events = [{ symbol: 'XYZ', kind: 'dividend', time: exDate, value: 600 }];
    const outlooks = ['XYZ', 'ABC'].map((symbol) => outlookAt(FRIDAY, { symbol, bars, events }));
    const risk = riskOf(outlooks, [...book, stock(5, 'ABC')]);
    expect(risk.underlyings).toMatchObject([{ symbol: 'ABC' }]);
    expect(risk.leftOut.map(({ symbol }) => symbol)).toEqual(book.map(({ symbol }) => symbol));
    expect(codesOf(risk, 'XYZ')).toEqual(['underlying-left-out']);
  });
});
