import { ProtocolError } from '../errors.js';
import { errorSchema } from '../wire/answers.js';
import type { PositionQuery } from '../wire/position-query.js';
import { positionListSchema, type PositionList } from '../wire/risk.js';
import type { LinkOptions } from './link.js';

export async function readPositions(
  { url, token }: LinkOptions,
  body: string | Blob,
  query: PositionQuery = {},
): Promise<PositionList> {
  const route = url.replace(/^ws(.*)stream$/, 'http$1positions');
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const search = new URLSearchParams(
    Object.entries(query).map(([name, value]) => [name, String(value || '')]),
  );
  const answer: unknown = await fetch(`${route}?${search.toString()}`, { method: 'POST', headers, body })
    .then((response) => response.json())
    .catch(() => undefined);
  const list = positionListSchema.safeParse(answer).data;
  if (list) return list;
  const refusal = errorSchema.safeParse(answer).data;
  throw new ProtocolError(
    refusal?.code ?? 'unavailable',
    refusal?.message ?? `No answer from ${route}.`,
    refusal?.remedies,
  );
}
