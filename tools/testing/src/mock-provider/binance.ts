import type { Dialect, Row } from './dialect.js';

const BAR_MS = 300_000;

function decimals({ open, high, low, close, volume }: Row): string[] {
  return [open, high, low, close, volume].map((value) => value.toFixed(8));
}

function kline(row: Row, closed: boolean): object {
  const [o, h, l, c, v] = decimals(row);
  const k = { t: row.time, T: row.time + BAR_MS - 1, s: row.symbol, i: '5m', o, h, l, c, v, n: 7, x: closed };
  return { e: 'kline', E: k.T, s: row.symbol, k };
}

export const binance: Dialect = {
  rowMs: BAR_MS,
  keys: {},

  greet(peer, url) {
    if (url.pathname !== '/stream') return;
    for (const stream of url.searchParams.get('streams')?.split('/') ?? []) peer.channels.add(stream);
  },

  hear: (peer) => peer.send({ code: 2, msg: 'Invalid request' }),

  publish(peer, rows) {
    for (const row of rows) {
      const stream = `${row.symbol.toLowerCase()}@kline_5m`;
      if (!peer.channels.has(stream)) continue;
      peer.send({ stream, data: kline({ ...row, volume: row.volume / 2 }, false) });
      peer.send({ stream, data: kline(row, true) });
      peer.send({ stream, data: kline({ ...row, time: row.time + BAR_MS, volume: 1 }, false) });
    }
  },

  trade(peer, { symbol, time, price }) {
    const stream = `${symbol.toLowerCase()}@aggTrade`;
    const data = {
      e: 'aggTrade',
      E: time + 3,
      s: symbol,
      a: 1,
      p: price.toFixed(8),
      q: '1',
      T: time,
      m: true,
    };
    if (peer.channels.has(stream)) peer.send({ stream, data });
  },

  answer({ pathname, searchParams }, _headers, { lookup, pageRows }) {
    const { symbol, interval, startTime, endTime, limit = 500 } = Object.fromEntries(searchParams);
    if (pathname !== '/api/v3/klines' || interval !== '5m') {
      return { status: 400, body: { code: -1120, msg: 'Invalid interval.' } };
    }
    if (lookup(symbol, -Infinity, Infinity).length === 0) {
      return { status: 400, body: { code: -1121, msg: 'Invalid symbol.' } };
    }
    const rows = lookup(symbol, Number(startTime), Number(endTime)).slice(
      0,
      Math.min(Number(limit), pageRows),
    );
    return {
      body: rows.map((row) => [row.time, ...decimals(row), row.time + BAR_MS - 1, '0', 7, '0', '0', '0']),
    };
  },
};
