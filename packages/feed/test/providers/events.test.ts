import { createCalendar } from '@bellwether/market';
import { describe, expect, test } from 'vitest';
import { projectDividends } from '../../src/providers/project-dividends.js';
import { at, stage, until } from './harness.js';

const nyse = createCalendar('nyse');
const paid = (text, kind = 'dividend') =>
  text.split(', ').map((each) => ({ kind, date: each.slice(0, 10), value: +each.slice(11) }));
const project = (actions, today, count = 4) =>
  projectDividends(actions, today, nyse)
    .slice(0, count)
    .map(({ date, value }) => `${date} ${value}`)
    .join(', ');

const QUARTERLY = paid('2025-02-10 0.25, 2025-05-12 0.26, 2025-08-11 0.26, 2025-11-10 0.26, 2026-02-05 0.26');
const STEADY = paid('2025-01-16 1, 2025-04-23 1, 2025-07-15 1, 2025-10-24 1, 2026-01-14 0.4');

describe('a projection', () => {
  test("keeps a fund's third Friday, steps back from a holiday, and follows the seasons", () => {
    const fund = paid('2024-12-20 1.97, 2025-03-21 1.7, 2025-06-20 1.76, 2025-09-19 1.83, 2025-12-19 1.99');
    expect(project(fund, '2026-01-05')).toBe(
      '2026-03-20 1.7, 2026-06-18 1.76, 2026-09-18 1.83, 2026-12-18 1.99',
    );
    expect(projectDividends(fund, '2026-01-05', nyse)).toHaveLength(8);
  });

  test("repeats a company's latest amount, so a cut counts", () => {
    expect(project(STEADY, '2026-03-10')).toBe(
      '2026-04-22 0.4, 2026-07-14 0.4, 2026-10-23 0.4, 2027-01-13 0.4',
    );
  });

  test.each(['2026-04-06', '2026-04-22', '2026-05-11'])('gives way to a dividend declared for %s', (date) => {
    expect(project([...STEADY, ...paid(`${date} 0.4`)], '2026-03-10', 1)).toBe('2026-07-14 0.4');
  });

  test('is never in the past, and stops when the payer has', () => {
    expect(project(STEADY, '2026-04-22', 1)).toBe('2026-07-14 0.4');
    expect(project(STEADY, '2026-06-15')).toBe('');
  });

  test('leaves out specials, and follows splits both past and announced', () => {
    const actions = [
      ...paid('2025-02-12 2, 2025-05-14 2, 2025-08-13 0.5, 2025-11-12 0.5, 2026-02-11 0.5'),
      ...paid('2025-06-02 4, 2026-07-01 0.5', 'split'),
      ...paid('2025-12-15 9', 'special-dividend'),
    ];
    expect(project(actions, '2026-03-10')).toBe('2026-05-13 0.5, 2026-08-12 1, 2026-11-11 1, 2027-02-10 1');
  });

  test.each([
    ['one', '2024-05-02 3, 2025-05-08 3.2', 1],
    ['two uneven', '2024-04-11 3, 2024-08-08 1, 2025-04-10 3.1, 2025-08-07 1.1', 2],
    [
      'twelve',
      Array.from(
        { length: 14 },
        (_, i) => `${new Date(Date.UTC(2025, i + 1, 3)).toISOString().slice(0, 10)} 0.3`,
      ).join(', '),
      12,
    ],
  ])('of %s a year has as many in the next', (_, text, count) => {
    const dates = projectDividends(paid(text), '2026-03-10', nyse).map(({ date }) => date);
    expect(dates.filter((date) => date <= '2027-03-10')).toHaveLength(count);
  });
});

describe.each(['alpaca', 'massive'])('events from %s', (provider) => {
  const open = (date) => nyse.sessionOn(date).open;
  const ofAAA = (actions) => actions.map((action) => ({ symbol: 'AAA', ...action }));

  test('are paged, projected, and fetched again before the close', async (t) => {
    const run = await stage(t, provider);
    run.mock.pageRows = 2;
    run.mock.actions = ofAAA([
      ...paid('2024-06-10 0.1', 'split'),
      ...QUARTERLY,
      ...paid('2026-02-05 1', 'special'),
    ]);
    run.mock.replies.push(undefined, { status: 429, body: {} });
    const lists = run.collect(run.feed({ symbols: ['aaa', 'BBB'] }).events);
    await until(() => expect(lists).toHaveLength(2));
    expect(lists[1]).toEqual({ symbol: 'BBB', events: [] });
    expect(lists[0].events[0]).toEqual({
      symbol: 'aaa',
      kind: 'split',
      time: open('2024-06-10'),
      value: 0.1,
    });
    expect(lists[0].events.slice(5, 8)).toEqual([
      { symbol: 'aaa', kind: 'dividend', time: open('2026-02-05'), value: 0.26 },
      { symbol: 'aaa', kind: 'special-dividend', time: open('2026-02-05'), value: 1 },
      { symbol: 'aaa', kind: 'dividend', time: open('2026-05-11'), value: 0.26, projected: true },
    ]);

    run.mock.actions.push(...ofAAA(paid('2026-05-07 0.27')));
    run.mock.time = at('19:00');
    await until(() => expect(lists).toHaveLength(4));
    expect(lists[2].events.slice(7, 9).map(({ time, value, projected }) => [time, value, projected])).toEqual(
      [
        [open('2026-05-07'), 0.27, undefined],
        [open('2026-08-10'), 0.27, true],
      ],
    );
  });

  test('that the plan refuses are a notice, and are asked for again later', async (t) => {
    const run = await stage(t, provider);
    run.mock.replies.push({ status: 403, body: { message: 'not entitled' } });
    const lists = run.collect(run.feed({ symbols: ['AAA'] }).events);
    await run.noticed(/your plan includes.*not entitled.*events of your own/);
    expect(run.mock.requests).toHaveLength(1);
    run.mock.time = at('23:00');
    await until(() => expect(lists).toHaveLength(1));
  });
});
