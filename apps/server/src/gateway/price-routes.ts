import type { IncomingMessage } from 'node:http';
import { once } from '@bellwether/core-math';
import {
  openApiDocument,
  parseStrikes,
  quotesRequestSchema,
  riskRequestSchema,
  scanRequestSchema,
} from '@bellwether/protocol';
import * as z from 'zod';
import type { BodyReader } from './body.js';
import type { Hub } from './hub.js';
import { check, checkWithList, parameters, parseJson } from './parse.js';
import { json, type Reply, type Route } from './route.js';
import type { Stream } from './stream.js';

const list = (text: string | undefined): string[] | undefined => text?.split(',').map((item) => item.trim());

const numberIn = (text: string | undefined): number | undefined => (text === undefined ? text : Number(text));
const ticksFlag = (text: string | undefined): boolean | undefined =>
  check(z.stringbool('give true or false').optional(), text, ['ticks']);

/** The routes that a gateway answers from its pricers. */
export function priceRoutes(hub: Hub, stream: Stream, bodies: BodyReader): Route[] {
  async function quotes({ method, headers }: IncomingMessage, query: URLSearchParams): Promise<Reply> {
    const { expiries, strikes, rights, contracts, ticks, ...rest } = parameters(query);
    const request = check(quotesRequestSchema, {
      ...rest,
      expiries: list(expiries),
      strikes: strikes && parseStrikes(strikes),
      rights: list(rights),
      contracts: list(contracts),
      ticks: ticksFlag(ticks),
    });
    const wantsEvents = method === 'GET' && headers.accept?.toLowerCase().includes('text/event-stream');
    return wantsEvents ? stream.events(request) : json(200, await hub.quotes(request));
  }

  async function scan(query: URLSearchParams): Promise<Reply> {
    const { symbols, fee, cost, top, ticks, ...rest } = parameters(query);
    const request = check(scanRequestSchema, {
      ...rest,
      symbols: list(symbols),
      fee: numberIn(fee),
      cost: numberIn(cost),
      top: numberIn(top),
      ticks: ticksFlag(ticks),
    });
    return json(200, await hub.scan(request));
  }

  async function risk(request: IncomingMessage): Promise<Reply> {
    const book = await bodies.read(request, (bytes) => {
      const asked = checkWithList(riskRequestSchema, 'positions', parseJson(bytes));
      // Only the whole list shows whether it is too long.
      return hub.risk(check(riskRequestSchema, asked));
    });
    return json(200, book);
  }

  const document = once(() => Buffer.from(openApiDocument()));
  return [
    { method: 'GET', path: '/v1/openapi.json', needs: 'read', handle: () => json(200, document()) },
    { method: 'POST', path: '/v1/risk', needs: 'read', handle: risk },
    { method: 'GET', path: '/v1/quotes', needs: 'read', handle: quotes },
    { method: 'GET', path: '/v1/scan', needs: 'read', handle: (_request, query) => scan(query) },
    { method: 'GET', path: '/v1/symbols', needs: 'read', handle: () => json(200, hub.symbols()) },
  ];
}
