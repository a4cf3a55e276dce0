import { letters, type Dialect } from './dialect.js';

const KEY = 'mock-massive-key';
const ROUTE = /^\/v2\/aggs\/ticker\/([^/]+)\/range\/1\/minute\/(\d+)\/(\d+)$/;

function status(name: string, message: string): object {
  return { ev: 'status', status: name, message };
}

export const massive: Dialect = {
  rowMs: 60_000,
  keys: { MASSIVE_API_KEY: KEY },

  greet: (peer) => peer.send([status('connected', 'Connected Successfully')]),

  hear(peer, { action, params }) {
    if (action === 'auth') {
      peer.authenticated = params === KEY;
      peer.send([
        peer.authenticated ? status('auth_success', 'authenticated') : status('auth_failed', 'failed'),
      ]);
    } else if (peer.authenticated && action === 'subscribe') {
      const channels = String(params).split(',');
      for (const channel of channels) peer.channels.add(channel);
      peer.send(channels.map((channel) => status('success', `subscribed to: ${channel}`)));
    } else {
      peer.send([status('error', 'not authorized')]);
    }
  },

  publish(peer, rows) {
    const frame = rows
      .filter((row) => peer.channels.has(`AM.${row.symbol}`))
      .map((row) => ({
        ev: 'AM',
        sym: row.symbol,
        ...letters(row),
        av: 9e9,
        s: row.time,
        e: row.time + 60_000,
      }));
    if (frame.length > 0) peer.send(frame);
  },

  history(url, headers, lookup, pageRows) {
    if (headers.authorization !== `Bearer ${KEY}`) {
      return {
        status: 401,
        body: { status: 'ERROR', error: `Unknown API Key in ${headers.authorization ?? ''}` },
      };
    }
    const route = ROUTE.exec(url.pathname);
    if (!route) return { status: 404, body: { status: 'NOT_FOUND' } };
    const { limit = 5000, cursor = 0 } = Object.fromEntries(url.searchParams);
    const rows = lookup(route[1], Number(route[2]), Number(route[3]));
    const next = Number(cursor) + Math.min(Number(limit), pageRows);
    const results = rows.slice(Number(cursor), next).map((row) => ({ t: row.time, ...letters(row) }));
    return {
      body: {
        status: 'OK',
        resultsCount: results.length,
        results: results.length > 0 ? results : undefined,
        next_url: next < rows.length ? `${url.origin}${url.pathname}?cursor=${next}` : undefined,
      },
    };
  },
};
