import type { Chain, ConnectionState, Status } from '@bellwether/protocol';

export type Condition = Status | 'ended' | 'empty' | 'connecting' | 'disconnected';

/** Each condition has its own word and shape as well as a colour, and all but the ordinary ones explain themselves. */
export const CONDITIONS: Record<Condition, { label: string; mark: string; advice?: string }> = {
  live: { label: 'Live', mark: '●' },
  connecting: { label: 'Connecting', mark: '○' },
  empty: { label: 'No data', mark: '○' },
  warming: { label: 'Warming', mark: '◐' },
  closed: { label: 'Closed', mark: '■' },
  ended: { label: 'Ended', mark: '■', advice: 'The replay has ended. These are its last prices.' },
  stale: { label: 'Stale', mark: '▲', advice: 'New prices are overdue. These are out of date.' },
  disconnected: {
    label: 'Disconnected',
    mark: '✕',
    advice: 'No link to the server. Any prices here are out of date.',
  },
};

/** Prices that say `live` or `closed` are only as good as the link, the feed and the pricer behind them. */
export function conditionOf(
  connection: ConnectionState,
  status: Status | 'empty' | undefined,
  feedState: Chain['feedState'],
  faulty = false,
): Condition {
  if (connection.status === 'disconnected' || connection.status === 'closed') return 'disconnected';
  if (status !== 'live' && status !== 'closed') return status ?? 'connecting';
  if (feedState === 'ended') return 'ended';
  return feedState === 'stale' || (faulty && status === 'live') ? 'stale' : status;
}

export function isOutdated(condition: Condition): boolean {
  return condition === 'stale' || condition === 'disconnected';
}
