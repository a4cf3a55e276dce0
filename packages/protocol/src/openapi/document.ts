import * as z from 'zod';
import { BODIES, type BodyName, OPERATIONS, type Operation } from './operations.js';

type Schema = z.core.JSONSchema.JSONSchema;

const refTo = (name: BodyName): object => ({ $ref: `#/components/schemas/${name}` });
const asJson = (name: BodyName): object => ({ 'application/json': { schema: refTo(name) } });

/** The input form leaves answers open to the fields of later releases. */
function jsonSchemaOf(schema: z.ZodType): Schema {
  return { ...z.toJSONSchema(schema, { io: 'input' }), $schema: undefined };
}

function parametersOf(query: z.ZodObject): object[] {
  const { properties = {}, required = [] } = jsonSchemaOf(query);
  return Object.entries(properties as Record<string, Schema>).map(([name, { description, ...schema }]) => ({
    name,
    in: 'query',
    description,
    required: required.includes(name),
    schema,
    ...(schema.type === 'array' && { explode: false }),
  }));
}

function replyOf({ reply, streams }: Operation): object {
  if (reply === 'text') return { 'text/plain': { schema: { type: 'string' } } };
  const events = { schema: { type: 'string', description: `The data of each event is a ${reply}.` } };
  return { ...asJson(reply), ...(streams && { 'text/event-stream': events }) };
}

const REFUSAL = { description: 'A refusal or a fault', content: asJson('Error') };

function describe(operationId: string, operation: Operation): object {
  const { summary, access, query, body } = operation;
  const content = body === 'file' ? { 'application/octet-stream': {} } : body && asJson(body);
  return {
    operationId,
    summary,
    security: access === 'open' ? [] : [{ [access === 'change' ? 'writeToken' : 'readToken']: [] }],
    parameters: query && parametersOf(query),
    requestBody: content && { required: true, content },
    responses: {
      [access === 'change' ? 202 : 200]: { description: summary, content: replyOf(operation) },
      default: REFUSAL,
    },
  };
}

const STREAM = {
  operationId: 'openStream',
  summary: 'The WebSocket stream',
  description: 'Each text frame is a ClientMessage one way, and a ServerMessage the other.',
  security: [{ readToken: [] }],
  responses: {
    101: { description: 'The socket is open', content: asJson('ServerMessage') },
    default: REFUSAL,
  },
};

const bearer = (variable: string): object => ({
  type: 'http',
  scheme: 'bearer',
  description: `The server's ${variable}, if it has one.`,
});

/** The routes and the stream's messages, as OpenAPI 3.1 in JSON. */
export function openApiDocument(): string {
  const paths: Record<string, object | undefined> = { '/v1/stream': { get: STREAM } };
  for (const [id, operation] of Object.entries(OPERATIONS)) {
    const [method, path] = operation.route.split(' ');
    paths[path] = { ...paths[path], [method]: describe(id, operation) };
  }
  const schemas = Object.entries(BODIES).map(([name, schema]) => [name, jsonSchemaOf(schema)] as const);
  return JSON.stringify({
    openapi: '3.1.0',
    info: { title: 'Bellwether', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '/' }],
    paths,
    components: {
      schemas: Object.fromEntries(schemas),
      securitySchemes: {
        readToken: bearer('BELLWETHER_TOKEN'),
        writeToken: bearer('BELLWETHER_WRITE_TOKEN'),
      },
    },
  });
}
