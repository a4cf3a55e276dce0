import { letters, occSymbol, pageOf, type Dialect, type ProviderState, type Option } from './dialect.js';

const KEY = 'mock-massive-key';
const ROUTE = /^\/v2\/aggs\/ticker\/([^/]+)\/range\/1\/minute\/(\d+)\/(\d+)$/;

function status(name: string, message: string): object {
  return { ev: 'status', status: name, message };
}

function snapshot(option: Option): object {
  const { bid, ask, updated, delayed, right, expiry, strike } = option;
  const quote = { bid, ask, last_updated: updated * 1e6, timeframe: delayed ? 'DELAYED' : 'REAL-TIME' };
  return {
    details: {
      ticker: `O:${occSymbol(option)}`,
      contract_type: right,
      expiration_date: expiry,
      strike_price: strike,
    },
    last_quote: bid + ask > 0 ? quote : undefined,
  };
}

/** Every row that a request selects, and the size of a page unless it names one. */
function select(
  { pathname, searchParams }: URL,
  { lookup, actions, options }: ProviderState,
): [rows: object[], limit: number] | undefined {
  const route = ROUTE.exec(pathname);
  if (route)
    return [lookup(route[1], +route[2], +route[3]).map((row) => ({ t: row.time, ...letters(row) })), 5000];

  if (pathname.startsWith('/v3/snapshot/options/') && Number(searchParams.get('limit')) <= 250) {
    return [options.filter(({ symbol }) => symbol === pathname.split('/')[4]).map(snapshot), 10];
  }

  const since = searchParams.get('ex_dividend_date.gte') ?? searchParams.get('execution_date.gte') ?? '';
  const own = actions.filter(({ symbol, date }) => symbol === searchParams.get('ticker') && date >= since);
  if (pathname === '/stocks/v1/splits') {
    const splits = own.filter(({ kind }) => kind === 'split');
    return [
      splits.map(({ date, value }) => ({ execution_date: date, split_from: 10, split_to: 10 * value })),
      100,
    ];
  }
  if (pathname !== '/stocks/v1/dividends') return undefined;
  const dividends = own
    .filter(({ kind }) => kind !== 'split')
    .map(({ kind, date, value }) => ({
      ex_dividend_date: date,
      cash_amount: value,
      currency: 'USD',
      frequency: kind === 'special' ? 0 : 4,
      distribution_type: kind === 'special' ? 'special' : 'recurring',
    }));
  return [dividends, 100];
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

  trade(peer, { symbol, time, price }) {
    const s = time - (time % 1000);
    const second = { ev: 'A', sym: symbol, o: price, h: price, l: price, c: price, v: 100, s, e: s + 1000 };
    if (peer.channels.has(`A.${symbol}`)) peer.send([second]);
  },

  answer(url, headers, state) {
    if (headers.authorization !== `Bearer ${KEY}`) {
      return {
        status: 401,
        body: { status: 'ERROR', error: `Unknown API Key in ${headers.authorization ?? ''}` },
      };
    }
    const [rows, usualLimit] = select(url, state) ?? [];
    if (!rows) return { status: 404, body: { status: 'NOT_FOUND' } };
    const limit = Math.min(Number(url.searchParams.get('limit') ?? usualLimit), state.pageRows);
    const { page, next } = pageOf(rows, url.searchParams.get('cursor'), limit);
    const nextUrl = new URL(url);
    if (next) nextUrl.searchParams.set('cursor', next);
    const results = page.length > 0 ? page : undefined;
    return { body: { status: 'OK', resultsCount: page.length, results, next_url: next && nextUrl.href } };
  },
};
