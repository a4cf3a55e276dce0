import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { connect } from '../src/index.js';

let sockets: FakeSocket[];

class FakeSocket extends EventTarget {
  sent = [];
  closed = false;

  constructor(
    public url,
    public protocols,
  ) {
    super();
    sockets.push(this);
  }
  send(text) {
    this.sent.push(JSON.parse(text));
  }
  close() {
    this.closed = true;
  }
  say(message) {
    this.dispatchEvent(new MessageEvent('message', { data: JSON.stringify(message) }));
  }
  accept() {
    this.dispatchEvent(new Event('open'));
    this.say({ type: 'pong' });
  }
  get requests() {
    return this.sent.filter(({ type }) => type !== 'ping');
  }
}

const chain = { symbol: 'XYZ', time: '2026-03-10T15:30:00Z', spot: 50, status: 'live', quotes: [] };

function record(observable) {
  const seen = { values: [], error: undefined, completed: false };
  const subscription = observable.subscribe({
    next: (value) => seen.values.push(value),
    error: (error) => (seen.error = error),
    complete: () => (seen.completed = true),
  });
  return Object.assign(seen, { stop: () => subscription.unsubscribe() });
}

const open = (options = {}) => connect({ url: 'http://desk.test:1', WebSocket: FakeSocket, ...options });

beforeEach(() => {
  sockets = [];
  vi.useFakeTimers();
});
afterEach(() => void vi.useRealTimers());

test.for([
  ['http://desk.test:1', 'ws://desk.test:1/v1/stream'],
  ['https://desk.test/prices/?symbol=A#x', 'wss://desk.test/prices/v1/stream'],
  ['ws://desk.test:1/v1/stream', 'ws://desk.test:1/v1/stream'],
])('finds the stream of %s', ([url, stream]) => {
  open({ url });
  expect(sockets[0].url).toBe(stream);
});

test('sends a token as a subprotocol, never in the address', () => {
  open({ token: 'pässword?>>' });
  expect(sockets[0].protocols).toEqual([
    'bellwether.v1',
    `bearer.${Buffer.from('pässword?>>').toString('base64url')}`,
  ]);
});

test('after a drop it marks the chain stale, reconnects, and resubscribes to what is still wanted', () => {
  const client = open();
  const states = record(client.state);
  const quotes = record(client.quotes({ symbol: 'XYZ' }));
  const model = record(client.model({ symbol: 'XYZ' }));
  sockets[0].accept();
  sockets[0].say({ type: 'quotes', id: '1', ...chain });
  model.stop();
  expect(sockets[0].requests.at(-1)).toEqual({ type: 'unsubscribe', id: '2' });

  sockets[0].dispatchEvent(new Event('close'));
  vi.advanceTimersByTime(250);
  sockets[1].accept();
  sockets[1].say({ type: 'quotes', id: '1', ...chain });

  expect(sockets[1].requests).toEqual([{ type: 'subscribe', id: '1', topic: 'quotes', symbol: 'XYZ' }]);
  expect(quotes.values).toEqual([chain, { ...chain, status: 'stale' }, chain]);
  expect(states.values.map(({ status }) => status)).toEqual([
    'connecting',
    'connected',
    'disconnected',
    'connected',
  ]);
});

test('keeps a link that answers its pings, and drops one that falls silent', () => {
  open({ heartbeatMs: 1000 });
  sockets[0].accept();
  for (let beat = 0; beat < 5; beat++) {
    vi.advanceTimersByTime(1000);
    sockets[0].say({ type: 'pong' });
  }
  expect(sockets[0].sent).toHaveLength(6);
  expect(sockets[0].closed).toBe(false);
  vi.advanceTimersByTime(2250);
  expect(sockets[0].closed).toBe(true);
  expect(sockets).toHaveLength(2);
});

test('a refusal ends its own subscription, and a passing fault ends none', () => {
  const client = open();
  const faults = record(client.faults);
  const [refused, kept] = ['NOPE', 'XYZ'].map((symbol) => record(client.quotes({ symbol })));
  sockets[0].accept();
  sockets[0].say({ type: 'error', id: '1', code: 'unknown_symbol', message: 'no' });
  sockets[0].say({ type: 'error', id: '2', code: 'pricing_failed', message: 'wait' });
  sockets[0].say({ type: 'from-a-later-release', id: '2' });
  sockets[0].say({ type: 'quotes', id: '2', ...chain });

  expect(refused.error.code).toBe('unknown_symbol');
  expect(faults.values.map(({ code }) => code)).toEqual(['pricing_failed']);
  expect(kept).toMatchObject({ values: [chain], error: undefined });
});

test('a bad token is final', () => {
  const client = open();
  const quotes = record(client.quotes({ symbol: 'XYZ' }));
  sockets[0].say({ type: 'error', code: 'unauthorized', message: 'no' });
  vi.advanceTimersByTime(60_000);

  expect(sockets).toHaveLength(1);
  expect(quotes.error.code).toBe('unauthorized');
  expect(record(client.symbols()).error.code).toBe('unauthorized');
  expect(record(client.state).values).toMatchObject([{ status: 'closed', error: { code: 'unauthorized' } }]);
});

test('close completes the subscriptions and leaves no timer', () => {
  const client = open();
  const quotes = record(client.quotes({ symbol: 'XYZ' }));
  sockets[0].accept();
  client.close();

  expect(quotes.completed).toBe(true);
  expect(sockets[0].closed).toBe(true);
  expect(vi.getTimerCount()).toBe(0);
});

test('a message that cannot be read is reported, and its chain is no longer live', () => {
  const client = open();
  const faults = record(client.faults);
  const [broken, other] = ['XYZ', 'ABC'].map((symbol) => record(client.quotes({ symbol })));
  sockets[0].accept();
  for (const id of ['1', '2']) sockets[0].say({ type: 'quotes', id, ...chain });
  sockets[0].say({ type: 'quotes', id: '1', ...chain, spot: 'fifty' });
  sockets[0].dispatchEvent(new MessageEvent('message', { data: '<html>' }));
  sockets[0].say({ type: 'quotes', id: '1', ...chain });

  expect(faults.values).toMatchObject([
    { code: 'bad_message', message: expect.stringContaining('spot') },
    { code: 'bad_message', message: expect.stringContaining('not JSON') },
  ]);
  expect(broken.values).toEqual([chain, { ...chain, status: 'stale' }, chain]);
  expect(other.values).toEqual([chain]);
});
