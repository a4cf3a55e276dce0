import { parseTime } from '@bellwether/market';
import {
  postedBarsSchema,
  postedMarketQuotesSchema,
  postedTicksSchema,
  ProtocolError,
  removalSchema,
  withdrawalSchema,
} from '@bellwether/protocol';
import type { Backend } from '../backend.js';
import type { Intake } from '../intake/intake.js';
import type { MarketIntake } from '../intake/market-intake.js';
import { calendarOf, findListing } from '../listing.js';
import { lastMomentOf } from '../record/pages.js';
import type { Metrics } from '../telemetry.js';
import type { BodyReader } from './body.js';
import { check, checkWithList, parameters } from './parse.js';
import { json, postRoute, type Reply, type Route } from './route.js';

export function barRoutes(intake: Intake, backend: Backend, bodies: BodyReader): Route[] {
  async function withdraw(query: URLSearchParams): Promise<Reply> {
    const { symbol, ...span } = check(withdrawalSchema, parameters(query));
    const calendar = calendarOf(findListing(backend.listings, symbol));
    const from = parseTime(span.from, calendar);
    const to = lastMomentOf(span.to, calendar);
    if (from > to) throw new ProtocolError('bad_request', '`from` is after `to`.');
    return json(202, { withdrawn: await intake.withdraw(symbol, { from, to }) });
  }

  async function remove(query: URLSearchParams): Promise<Reply> {
    await intake.remove(check(removalSchema, parameters(query)).symbol);
    return json(202, {});
  }
  return [
    postRoute('/v1/bars', bodies, (body) => intake.post(checkWithList(postedBarsSchema, 'bars', body))),
    { method: 'DELETE', path: '/v1/bars', needs: 'write', handle: (_request, query) => withdraw(query) },
    { method: 'DELETE', path: '/v1/symbols', needs: 'write', handle: (_request, query) => remove(query) },
  ];
}

export function marketRoutes(intake: MarketIntake, bodies: BodyReader): Route[] {
  return [
    postRoute('/v1/ticks', bodies, (body) =>
      intake.postTicks(checkWithList(postedTicksSchema, 'ticks', body)),
    ),
    postRoute('/v1/market-quotes', bodies, (body) =>
      intake.postQuotes(checkWithList(postedMarketQuotesSchema, 'quotes', body)),
    ),
  ];
}

/** @param unready Why the server should get no traffic just now, if so. */
export function healthRoutes(
  { registry }: Metrics,
  measure: () => Promise<void>,
  unready: () => string | undefined,
): Route[] {
  function readiness(): Reply {
    const reason = unready();
    if (reason) throw new ProtocolError('unavailable', reason);
    return json(200, { status: 'ready' });
  }
  return [
    { method: 'GET', path: '/healthz', handle: () => json(200, { status: 'alive' }) },
    { method: 'GET', path: '/readyz', handle: readiness },
    {
      method: 'GET',
      path: '/metrics',
      needs: 'read',
      async handle() {
        await measure();
        return { status: 200, type: registry.contentType, body: await registry.metrics() };
      },
    },
  ];
}
