import { expect, test } from 'vitest';
import * as z from 'zod';
import * as protocol from '../src/index.js';

// After a change to the wire, `npx vitest run packages/protocol --update` writes these files anew.
test.for([
  ['client-message', protocol.clientMessageSchema],
  ['server-message', protocol.serverMessageSchema],
  ['posted-bars', protocol.postedBarsSchema],
  ['posted-events', protocol.postedEventsSchema],
  ['posted-market-quotes', protocol.postedMarketQuotesSchema],
  ['posted-ticks', protocol.postedTicksSchema],
  ['positions', protocol.positionListSchema],
  ['events', protocol.eventListSchema],
  ['chain', protocol.chainSchema],
  ['record', protocol.recordPageSchema],
  ['bars', protocol.barPageSchema],
  ['score', protocol.scoreSchema],
  ['scan', protocol.scanSchema],
  ['symbols', protocol.symbolListSchema],
  ['error', protocol.errorSchema],
] as const)('schema/%s.json is current', async ([name, schema]) => {
  // The input form leaves answers open to the fields of later releases.
  const json = JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), null, 2);
  await expect(`${json}\n`).toMatchFileSnapshot(`../schema/${name}.json`);
});

test('schema/openapi.json is current', async () => {
  await expect(`${protocol.openApiDocument()}\n`).toMatchFileSnapshot('../schema/openapi.json');
});
