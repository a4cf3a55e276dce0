import { pageRequestSchema, type PageRequest } from '@bellwether/protocol';
import { barPage, marketQuotePage, recordPage } from '../record/pages.js';
import type { Stored } from '../record/stored.js';
import { check, parameters } from './parse.js';
import { json, type Route } from './route.js';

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
  ];
}
