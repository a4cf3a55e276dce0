import type { IncomingMessage } from 'node:http';
import { ProtocolError, pageRequestSchema, scoreRequestSchema, type PageRequest } from '@bellwether/protocol';
import { KeyedQueue } from '../keyed-queue.js';
import { barPage, marketQuotePage, recordPage } from '../record/pages.js';
import { scoreRecord } from '../record/score.js';
import type { Stored } from '../record/stored.js';
import { check, parameters } from './parse.js';
import { json, type Reply, type Route } from './route.js';

/** Scores are worked out one at a time, and this many may be in hand. */
const MOST_SCORES = 8;

function scoreRoute(stored: Stored): Route {
  const queue = new KeyedQueue();
  let inHand = 0;

  async function handle({ socket }: IncomingMessage, query: URLSearchParams): Promise<Reply> {
    const request = check(scoreRequestSchema, parameters(query));
    if (inHand >= MOST_SCORES)
      throw new ProtocolError('rate_limited', `${MOST_SCORES} scores are in hand. Try again later.`);
    const gone = new AbortController();
    const abandon = (): void => gone.abort(new ProtocolError('unavailable', 'The client has gone.'));
    socket.once('close', abandon);
    inHand++;
    try {
      return json(200, Buffer.from(await queue.run('', () => scoreRecord(stored, request, gone.signal))));
    } catch (error) {
      throw gone.signal.aborted ? gone.signal.reason : error;
    } finally {
      inHand--;
      socket.off('close', abandon);
    }
  }
  return { method: 'GET', path: '/v1/score', needs: 'read', handle };
}

/** Reads back what the server has stored. */
export function recordRoutes(stored: Stored): Route[] {
  const paged = (path: string, page: (stored: Stored, request: PageRequest) => Promise<object>): Route => ({
    method: 'GET',
    path,
    needs: 'read',
    handle: async (_request, query) =>
      json(200, await page(stored, check(pageRequestSchema, parameters(query)))),
  });
  return [
    paged('/v1/record', recordPage),
    paged('/v1/bars', barPage),
    paged('/v1/market-quotes', marketQuotePage),
    scoreRoute(stored),
  ];
}
