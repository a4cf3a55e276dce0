import { letters, type Dialect, type Row } from './dialect.js';

const KEY = 'mock-alpaca-key';
const SECRET = 'mock-alpaca-secret';

function wire(row: Row): object {
  return { ...letters(row), n: 7, vw: row.close, t: new Date(row.time).toISOString().replace('.000', '') };
}

export const alpaca: Dialect = {
  rowMs: 60_000,
  keys: { APCA_API_KEY_ID: KEY, APCA_API_SECRET_KEY: SECRET },

  greet: (peer) => peer.send([{ T: 'success', msg: 'connected' }]),

  hear(peer, { action, key, secret, bars = [], updatedBars = [] }) {
    if (action === 'auth') {
      peer.authenticated = key === KEY && secret === SECRET;
      const refusal = { T: 'error', code: 402, msg: 'auth failed' };
      peer.send([peer.authenticated ? { T: 'success', msg: 'authenticated' } : refusal]);
    } else if (!peer.authenticated) {
      peer.send([{ T: 'error', code: 401, msg: 'not authenticated' }]);
    } else if (action === 'subscribe') {
      for (const symbol of bars as string[]) peer.channels.add(`b.${symbol}`);
      for (const symbol of updatedBars as string[]) peer.channels.add(`u.${symbol}`);
      peer.send([{ T: 'subscription', trades: [], bars, updatedBars }]);
    } else {
      peer.send([{ T: 'error', code: 400, msg: 'invalid syntax' }]);
    }
  },

  publish(peer, rows, corrected) {
    const T = corrected ? 'u' : 'b';
    const wanted = rows.filter((row) => peer.channels.has(`${T}.${row.symbol}`));
    if (wanted.length === 0) return;
    const daily = { ...wire({ ...wanted[0], volume: 9e9 }), T: 'd', S: wanted[0].symbol };
    peer.send([...wanted.map((row) => ({ T, S: row.symbol, ...wire(row) })), daily]);
  },

  history({ pathname, searchParams }, headers, lookup, pageRows) {
    if (headers['apca-api-key-id'] !== KEY || headers['apca-api-secret-key'] !== SECRET) {
      return { status: 403, body: { message: 'forbidden.' } };
    }
    const { symbols, timeframe, start, end, limit = 1000, page_token = 0 } = Object.fromEntries(searchParams);
    if (pathname !== '/v2/stocks/bars' || timeframe !== '1Min' || Number(limit) > 10_000) {
      return { status: 400, body: { message: 'invalid request' } };
    }
    const rows = lookup(symbols, Date.parse(start), Date.parse(end));
    const next = Number(page_token) + Math.min(Number(limit), pageRows);
    const page = rows.slice(Number(page_token), next).map(wire);
    const bars = page.length > 0 ? { [symbols]: page } : {};
    return { body: { bars, next_page_token: next < rows.length ? String(next) : null } };
  },
};
