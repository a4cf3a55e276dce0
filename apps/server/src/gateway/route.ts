import type { IncomingMessage, ServerResponse } from 'node:http';
import type { BodyReader } from './body.js';
import { parseJson } from './parse.js';

export interface Reply {
  readonly status: number;
  readonly type: string;
  /** A function writes it for as long as the client stays. */
  readonly body: string | Buffer | ((response: ServerResponse) => void);
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Route {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly path: string;
  /** The token that it takes, where the server has one. */
  readonly needs?: 'read' | 'write';
  readonly handle: (request: IncomingMessage, query: URLSearchParams) => Reply | Promise<Reply>;
}

/** A Buffer is JSON already. */
export function json(status: number, value: object): Reply {
  return { status, type: 'application/json', body: Buffer.isBuffer(value) ? value : JSON.stringify(value) };
}

/** A POST of JSON that changes what the server knows. */
export function postRoute(path: string, bodies: BodyReader, take: (body: unknown) => Promise<object>): Route {
  return {
    method: 'POST',
    path,
    needs: 'write',
    handle: async (request) => json(202, await bodies.read(request, (bytes) => take(parseJson(bytes)))),
  };
}
