import { eventFilterSchema, postedEventSchema, postedEventsSchema } from '@bellwether/protocol';
import type { EventIntake } from '../intake/event-intake.js';
import type { BodyReader } from './body.js';
import { check, checkWithList, parameters } from './parse.js';
import { json, postRoute, type Route } from './route.js';

export function eventRoutes(events: EventIntake, bodies: BodyReader): Route[] {
  const path = '/v1/events';
  return [
    {
      method: 'GET',
      path,
      needs: 'read',
      handle: async (_request, query) =>
        json(200, { events: await events.list(check(eventFilterSchema, parameters(query))) }),
    },
    postRoute(path, bodies, (body) => events.post(checkWithList(postedEventsSchema, 'events', body).events)),
    {
      method: 'DELETE',
      path,
      needs: 'write',
      handle: async (_request, query) =>
        json(202, { withdrawn: Number(await events.withdraw(check(postedEventSchema, parameters(query)))) }),
    },
  ];
}
