import type { UnderlyingRisk } from '@bellwether/protocol';
import { useEffect, useRef } from 'preact/hooks';
import { conditionOn, infoOn, type Desk } from '../state/desk.js';
import { orderLabel } from '../text/contracts.js';

/** Such as "Buy 120 XYZ". Undefined if there is nothing to trade. */
export function tradeLabel(desk: Desk, { symbol, sharesToTrade }: UnderlyingRisk): string | undefined {
  const order = orderLabel(sharesToTrade, infoOn(desk, symbol));
  return order && `${order[0].toUpperCase()}${order.slice(1)} ${symbol}`;
}

/** The underlyings that are out of their bands, by prices that can be traded on now. */
export function tradesDue(desk: Desk): UnderlyingRisk[] {
  const underlyings = desk.book.risk?.underlyings ?? [];
  return underlyings.filter((each) => conditionOn(desk, each) === 'live' && tradeLabel(desk, each));
}

function notify(symbol: string, body: string): void {
  try {
    // The tag makes one notification of those from several tabs.
    new Notification(`${symbol} has left its band`, { body, tag: `band ${symbol}`, icon: 'icon.svg' });
  } catch {
    // A phone's browser may grant the permission and still have no such constructor.
  }
}

/** Notifies as a delta leaves its band, and at most once a bar while it hovers at the edge. */
export function useBandNotifications(desk: Desk): void {
  const { book, settings } = desk;
  const seen = useRef(new Map<string, { due: boolean; toldAt?: string }>());
  useEffect(() => {
    // What the user's own edit does to a delta is no news.
    if (book.pending) {
      seen.current.clear();
      return;
    }
    const dueNow = tradesDue(desk);
    for (const underlying of book.risk?.underlyings ?? []) {
      // A moment of stale prices does not put a delta back in its band.
      if (conditionOn(desk, underlying) !== 'live') continue;
      const { symbol, time } = underlying;
      const last = seen.current.get(symbol);
      const due = dueNow.includes(underlying);
      const tell = settings.notify && due && last?.due === false && last.toldAt !== time;
      if (tell) notify(symbol, `${tradeLabel(desk, underlying) ?? ''} to return to it.`);
      seen.current.set(symbol, { due, toldAt: tell ? time : last?.toldAt });
    }
  }, [book.risk, book.pending]);
}
