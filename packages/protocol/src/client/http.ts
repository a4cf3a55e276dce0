import type * as z from 'zod';
import { ProtocolError } from '../errors.js';
import { errorSchema } from '../wire/answers.js';
import type { LinkOptions } from './link.js';

interface Request {
  /** Under `/v1/`. */
  readonly route: string;
  /** What is undefined is left out. */
  readonly query: Readonly<Record<string, string | number | boolean | undefined>>;
  /** With one, the request is a POST. */
  readonly body?: string | Blob;
}

/** Asks one of the routes beside the stream. Rejects with a `ProtocolError`. */
export async function ask<T>(
  { url, token }: LinkOptions,
  { route, query, body }: Request,
  reply: z.ZodType<T>,
): Promise<T> {
  const address = url.replace(/^ws(.*)stream$/, `http$1${route}`);
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const search = new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  const method = body === undefined ? 'GET' : 'POST';
  const answer: unknown = await fetch(`${address}?${search.toString()}`, { method, headers, body })
    .then((response) => response.json())
    .catch(() => undefined);
  const parsed = reply.safeParse(answer);
  if (parsed.success) return parsed.data;
  const refusal = errorSchema.safeParse(answer).data;
  throw new ProtocolError(
    refusal?.code ?? 'unavailable',
    refusal?.message ?? `No answer from ${address}.`,
    refusal?.remedies,
  );
}
