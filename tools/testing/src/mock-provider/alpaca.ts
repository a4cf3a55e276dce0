import {
  letters,
  occSymbol,
  pageOf,
  type Dialect,
  type ProviderState,
  type Reply,
  type Row,
} from './dialect.js';

const KEY = 'mock-alpaca-key';
const SECRET = 'mock-alpaca-secret';

function wire(row: Row): object {
  return { ...letters(row), n: 7, vw: row.close, t: new Date(row.time).toISOString().replace('.000', '') };
}

type Query = Partial<Record<string, string>>;

const INVALID: Reply = { status: 400, body: { message: 'invalid request' } };

/** The mock's clock is that of the plan, so on the `sip` feed anything after it is too recent. */
function stockBars(
  { symbols = '', timeframe, start = '', end, feed, limit = '1000', page_token }: Query,
  state: ProviderState,
): Reply {
  if (timeframe !== '1Min' || +limit > 10_000) return INVALID;
  const until = end ? Date.parse(end) : state.time;
  if (feed === 'sip' && until > state.time) {
    return { status: 403, body: { message: 'subscription does not permit querying recent SIP data' } };
  }
  const { page, next = null } = pageOf(
    state.lookup(symbols, Date.parse(start), until),
    page_token,
    Math.min(+limit, state.pageRows),
  );
  return { body: { bars: page.length > 0 ? { [symbols]: page.map(wire) } : {}, next_page_token: next } };
}

function corporateActions(query: Query, { time, actions, pageRows }: ProviderState): Reply {
  const today = new Date(time).toISOString().slice(0, 10);
  const { symbols, start = today, end = today, limit = '100', page_token } = query;
  if (+limit > 1000) return INVALID;
  const wanted = actions.filter(({ symbol, date }) => symbol === symbols && date >= start && date <= end);
  const { page, next = null } = pageOf(wanted, page_token, Math.min(+limit, pageRows));
  const groups: Record<string, object[]> = {};
  for (const { symbol, kind, date, value } of page) {
    const [group, fields] =
      kind !== 'split'
        ? ['cash_dividends', { rate: value, special: kind === 'special', foreign: false }]
        : value > 1
          ? ['forward_splits', { old_rate: 1, new_rate: value }]
          : ['reverse_splits', { old_rate: 1 / value, new_rate: 1 }];
    (groups[group] ??= []).push({ symbol, ex_date: date, process_date: date, ...fields });
  }
  return { body: { corporate_actions: groups, next_page_token: next } };
}

function snapshots(
  underlying: string,
  { feed, limit = '100', page_token }: Query,
  state: ProviderState,
): Reply {
  if (+limit > 1000 || (feed !== 'opra' && feed !== 'indicative')) return INVALID;
  const chain = state.options.filter(({ symbol }) => symbol === underlying);
  const { page, next = null } = pageOf(chain, page_token, Math.min(+limit, state.pageRows));
  const entries = page.map((option): [string, object] => {
    const { bid: bp, ask: ap, updated } = option;
    const t = new Date(updated).toISOString().replace('Z', '123456Z');
    return [
      occSymbol(option),
      bp + ap > 0 ? { latestQuote: { t, bp, bs: 5, bx: 'C', ap, as: 5, ax: 'C', c: 'A' } } : {},
    ];
  });
  return { body: { snapshots: Object.fromEntries(entries), next_page_token: next } };
}

export const alpaca: Dialect = {
  rowMs: 60_000,
  keys: { APCA_API_KEY_ID: KEY, APCA_API_SECRET_KEY: SECRET },

  greet: (peer) => peer.send([{ T: 'success', msg: 'connected' }]),

  hear(peer, { action, key, secret, bars = [], updatedBars = [], trades = [] }) {
    if (action === 'auth') {
      peer.authenticated = key === KEY && secret === SECRET;
      const refusal = { T: 'error', code: 402, msg: 'auth failed' };
      peer.send([peer.authenticated ? { T: 'success', msg: 'authenticated' } : refusal]);
    } else if (!peer.authenticated) {
      peer.send([{ T: 'error', code: 401, msg: 'not authenticated' }]);
    } else if (action === 'subscribe') {
      for (const symbol of bars as string[]) peer.channels.add(`b.${symbol}`);
      for (const symbol of updatedBars as string[]) peer.channels.add(`u.${symbol}`);
      for (const symbol of trades as string[]) peer.channels.add(`t.${symbol}`);
      const all = (T: string): string[] =>
        [...peer.channels].filter((name) => name[0] === T).map((name) => name.slice(2));
      peer.send([{ T: 'subscription', trades: all('t'), bars: all('b'), updatedBars: all('u') }]);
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

  trade(peer, { symbol, time, price, conditions = ['@'] }) {
    const t = new Date(time).toISOString().replace('Z', '123456Z');
    if (peer.channels.has(`t.${symbol}`))
      peer.send([{ T: 't', S: symbol, i: 1, x: 'V', p: price, s: 100, c: conditions, z: 'C', t }]);
  },

  answer({ pathname, searchParams }, headers, state) {
    if (headers['apca-api-key-id'] !== KEY || headers['apca-api-secret-key'] !== SECRET) {
      return { status: 403, body: { message: 'forbidden.' } };
    }
    const query = Object.fromEntries(searchParams);
    if (pathname === '/v2/stocks/bars') return stockBars(query, state);
    if (pathname === '/v1/corporate-actions') return corporateActions(query, state);
    if (pathname.startsWith('/v1beta1/options/snapshots/'))
      return snapshots(pathname.split('/')[4], query, state);
    return INVALID;
  },
};
