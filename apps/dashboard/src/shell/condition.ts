import type { ConnectionState, Status } from '@bellwether/protocol';

export type Condition = Status | 'empty' | 'connecting' | 'disconnected';

/** Each condition has its own word and shape as well as a colour, and all but the ordinary ones explain themselves. */
export const CONDITIONS: Record<Condition, { label: string; mark: string; advice?: string }> = {
  live: { label: 'Live', mark: '●' },
  connecting: { label: 'Connecting', mark: '○' },
  empty: { label: 'No data', mark: '○' },
  warming: { label: 'Warming', mark: '◐' },
  closed: { label: 'Closed', mark: '■' },
  stale: { label: 'Stale', mark: '▲', advice: 'New prices are overdue. These are out of date.' },
  disconnected: {
    label: 'Disconnected',
    mark: '✕',
    advice: 'No link to the server. Any prices here are out of date.',
  },
};

/** The link outranks the chain: a chain that says `live` is only as good as the link and the pricer behind it. */
export function conditionOf(
  connection: ConnectionState,
  status: Status | 'empty' | undefined,
  faulty: boolean,
): Condition {
  if (connection.status === 'disconnected' || connection.status === 'closed') return 'disconnected';
  if (faulty && status === 'live') return 'stale';
  return status ?? 'connecting';
}
