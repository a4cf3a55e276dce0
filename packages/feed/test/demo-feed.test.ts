import { BAR_MS, createCalendar } from '@bellwether/market';
import { take, VirtualTimeScheduler } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { demoFeed } from '../src/index.js';

/** Everything that a demo sends while it plays some bars, in virtual time. */
function play(market, from, count, speed = 150) {
  const scheduler = new VirtualTimeScheduler();
  const feed = demoFeed({
    symbols: ['A', 'B'],
    calendar: createCalendar(market),
    from: Date.parse(from),
    sessions: 1,
    speed,
    scheduler,
  });
  const sent = { bars: [], ticks: [], snapshots: [] };
  feed.batches
    .pipe(take(count + 1))
    .subscribe((bars) => sent.bars.push(...bars.map((bar) => ({ ...bar, sentAt: scheduler.now() }))));
  feed.ticks.subscribe((tick) => sent.ticks.push({ ...tick, sentAt: scheduler.now() }));
  feed.marketQuotes.subscribe((snapshot) => sent.snapshots.push(snapshot));
  scheduler.flush();
  return sent;
}

describe.each([
  ['nyse', '2026-03-13T19:45Z'],
  ['jpx', '2026-03-13T02:15Z'],
  ['crypto', '2026-03-13T07:45Z'],
])('the demo on %s, across a close or a break', (market, from) => {
  const { bars, ticks, snapshots } = play(market, from, 6);

  test('sends each bar after six ticks that lie within it', () => {
    const played = bars.filter(({ time }) => time >= Date.parse(from));
    expect(played).toHaveLength(12);
    for (const bar of played) {
      const own = ticks.filter(
        ({ symbol, time }) => symbol === bar.symbol && time > bar.time && time < bar.time + BAR_MS,
      );
      expect(own).toHaveLength(6);
      expect(own.every(({ price }) => price >= bar.low && price <= bar.high)).toBe(true);
      expect(own.every(({ sentAt }) => sentAt > bar.sentAt - 2000 && sentAt < bar.sentAt)).toBe(true);
    }
  });

  test("quotes a labelled chain at each bar's end, in which nothing can be bought and sold at a sure gain", () => {
    expect(snapshots).toHaveLength(14);
    for (const { symbol, time, quality, quotes } of snapshots) {
      const spot = bars.find((bar) => bar.symbol === symbol && bar.time + BAR_MS === time).close;
      expect(quality).toBe('synthetic');
      expect(new Set(quotes.map(({ expiry }) => expiry)).size).toBeGreaterThanOrEqual(4);
      const calls = quotes.filter(({ right }) => right === 'call');
      const gains = calls.flatMap((call, i) => {
        const put = quotes.find(
          ({ right, expiry, strike }) => right === 'put' && expiry === call.expiry && strike === call.strike,
        );
        const below = calls[i - 1];
        const above = calls[i + 1];
        const later = calls.filter(({ expiry, strike }) => expiry > call.expiry && strike === call.strike);
        return [
          ...(put
            ? [call.bid - put.ask - (spot - call.strike), put.bid - call.ask + (spot - call.strike)]
            : []),
          ...(below?.expiry === call.expiry && above?.expiry === call.expiry
            ? [2 * call.bid - below.ask - above.ask]
            : []),
          ...later.map(({ ask }) => call.bid - ask),
        ];
      });
      expect(Math.max(...gains)).toBeLessThan(0);
    }
  });
});

test('a fast demo has no ticks', () => expect(play('nyse', '2026-03-13T15:00Z', 3, 3000).ticks).toEqual([]));
