import { InputError } from '@bellwether/core-math';
import {
  LIMITS,
  ProtocolError,
  type PositionList,
  type PositionQuery,
  positionQuerySchema,
} from '@bellwether/protocol';
import { messageOf } from '../failure.js';
import { Thread } from '../threads/thread.js';
import { KeyedQueue } from '../keyed-queue.js';
import type { BodyReader } from './body.js';
import { check, parameters } from './parse.js';
import type { PositionReader } from './positions.worker.js';
import { json, type Route } from './route.js';

const LONGEST_READ_MS = 20_000;
const HEAP_MB = 256;

/** A small archive can unpack to a huge table, so each file is read on a thread of its own, with limits. */
async function read(bytes: Uint8Array, query: PositionQuery): Promise<PositionList> {
  const thread = new Thread<PositionReader>(
    new URL('./positions.worker.js', import.meta.url),
    { resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } },
    LONGEST_READ_MS,
  );
  // The cause may quote the file, so it goes to its sender and never to the log.
  const list = await thread
    .call('read', bytes, query)
    .catch((error: unknown) => {
      throw error instanceof InputError ? error : new ProtocolError('bad_request', messageOf(error));
    })
    .finally(() => thread.close());
  if (list.positions.length <= LIMITS.positions) return list;
  const message = `That is ${list.positions.length} positions, and the limit is ${LIMITS.positions}.`;
  throw new ProtocolError('limit_exceeded', message);
}

/** Reads a table or a broker's export for a client that has no reader of its own. Nothing is kept. */
export function positionRoute(bodies: BodyReader): Route {
  const queue = new KeyedQueue();
  return {
    method: 'POST',
    path: '/v1/positions',
    needs: 'read',
    handle: async (request, search) => {
      const query = check(positionQuerySchema, parameters(search));
      return json(200, await bodies.read(request, (bytes) => queue.run('', () => read(bytes, query))));
    },
  };
}
