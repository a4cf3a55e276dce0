import type { Dialect, ProviderState, Reply, Row } from './dialect.js';

const BAR_MS = 300_000;
const MOST_BARS = 5000;
const CHANNEL = /^(chart\.trades\.[A-Z_]+-PERPETUAL\.5|ticker\.[A-Z_]+-PERPETUAL\.(100ms|agg2))$/;

const rootOf = (coin: string): string => (coin === 'BTC' || coin === 'ETH' ? coin : `${coin}_USDC`);
const envelope = (fields: object): object => ({
  jsonrpc: '2.0',
  ...fields,
  usIn: 1,
  usOut: 2,
  testnet: false,
});
const INVALID = {
  error: { code: -32602, message: 'Invalid params', data: { reason: 'instrument not found' } },
};

function candle({ time, open, high, low, close, volume }: Row): object {
  return { tick: time, open, high, low, close, volume, cost: volume * close };
}

function chart(query: Partial<Record<string, string>>, { lookup }: ProviderState): Reply {
  const { instrument_name: name = '', start_timestamp: start, end_timestamp: end, resolution } = query;
  const [coin] = name.split(/[_-]/);
  if (name !== `${rootOf(coin)}-PERPETUAL` || resolution !== '5' || lookup(coin, 0, Infinity).length === 0) {
    return { status: 400, body: envelope(INVALID) };
  }
  const rows = lookup(coin, Number(start), Number(end)).slice(-MOST_BARS);
  const [ticks, open, high, low, close, volume] = (
    ['time', 'open', 'high', 'low', 'close', 'volume'] as const
  ).map((field) => rows.map((row) => row[field]));
  return {
    body: envelope({
      result: { status: rows.length > 0 ? 'ok' : 'no_data', ticks, open, high, low, close, volume },
    }),
  };
}

function bookSummary({ currency, kind }: Partial<Record<string, string>>, { options }: ProviderState): Reply {
  if (kind !== 'option' || !['BTC', 'ETH', 'USDC'].includes(currency ?? ''))
    return { status: 400, body: envelope(INVALID) };
  const result = options
    .filter(({ symbol }) => rootOf(symbol).endsWith(currency ?? ''))
    .map(({ symbol, expiry, strike, right, bid, ask, forward = strike, updated }) => {
      const [, day, month, year] = new Date(expiry).toUTCString().toUpperCase().split(' ');
      const unit = currency === 'USDC' ? 1 : forward;
      return {
        instrument_name: `${rootOf(symbol)}-${+day}${month}${year.slice(2)}-${String(strike).replace('.', 'd')}-${right[0].toUpperCase()}`,
        bid_price: bid / unit || null,
        ask_price: ask / unit || null,
        underlying_price: forward,
        estimated_delivery_price: 0.99 * forward,
        quote_currency: 'USD',
        creation_timestamp: updated,
      };
    });
  return { body: envelope({ result }) };
}

export const deribit: Dialect = {
  rowMs: BAR_MS,
  keys: {},

  greet: () => undefined,

  hear(peer, { id, method, params }) {
    if (method === 'public/subscribe') {
      const channels = (params as { channels: string[] }).channels.filter((name) => CHANNEL.test(name));
      for (const channel of channels) peer.channels.add(channel);
      peer.send(envelope({ id, result: channels }));
    } else if (method === 'public/set_heartbeat') {
      peer.send(
        envelope({ id, ...((params as { interval: number }).interval >= 10 ? { result: 'ok' } : INVALID) }),
      );
    } else if (method === 'public/test') {
      peer.send(envelope({ id, result: { version: '1.2.26' } }));
    } else {
      peer.send(envelope({ id, error: { code: -32601, message: 'Method not found' } }));
    }
  },

  publish(peer, rows) {
    for (const row of rows) {
      const channel = `chart.trades.${rootOf(row.symbol)}-PERPETUAL.5`;
      if (!peer.channels.has(channel)) continue;
      peer.send({ jsonrpc: '2.0', method: 'subscription', params: { channel, data: candle(row) } });
    }
  },

  trade(peer, { symbol, time, price }) {
    const channel = `ticker.${rootOf(symbol)}-PERPETUAL.100ms`;
    const data = { timestamp: time, state: 'open', last_price: price, index_price: price * 0.9995 };
    if (peer.channels.has(channel))
      peer.send({ jsonrpc: '2.0', method: 'subscription', params: { channel, data } });
  },

  answer({ pathname, searchParams }, _headers, state) {
    const query = Object.fromEntries(searchParams);
    if (pathname === '/api/v2/public/get_tradingview_chart_data') return chart(query, state);
    if (pathname === '/api/v2/public/get_book_summary_by_currency') return bookSummary(query, state);
    return { status: 400, body: envelope(INVALID) };
  },
};
