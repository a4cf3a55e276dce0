import { ProtocolError } from '../errors.js';
import { errorSchema } from '../wire/answers.js';
import { positionListSchema, type PositionList } from '../wire/risk.js';
import type { LinkOptions } from './link.js';

export async function readPositions({ url, token }: LinkOptions, body: string | Blob): Promise<PositionList> {
  const route = url.replace(/^ws(.*)stream$/, 'http$1positions');
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const answer: unknown = await fetch(route, { method: 'POST', headers, body })
    .then((response) => response.json())
    .catch(() => undefined);
  const list = positionListSchema.safeParse(answer).data;
  if (list) return list;
  const refusal = errorSchema.safeParse(answer).data;
  throw new ProtocolError(refusal?.code ?? 'unavailable', refusal?.message ?? `No answer from ${route}.`);
}
