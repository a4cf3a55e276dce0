import { InputError } from '@bellwether/core-math';
import {
  barPageSchema,
  errorSchema,
  eventListSchema,
  marketQuotePageSchema,
  ProtocolError,
  scoreSchema,
  symbolListSchema,
} from '@bellwether/protocol';
import type { StoreReader } from '@bellwether/server';
import { type Command, Option } from 'commander';
import type { ZodType } from 'zod';
import { explain } from './server.js';

export interface StoreFlags {
  readonly dataDir?: string;
  readonly url?: string;
}

export function addStoreOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--data-dir <dir>', "a server's store, whether or not it runs").env('BELLWETHER_DATA_DIR'),
    )
    .option(
      '--url <url>',
      'a running server or gateway, in place of that; its token comes from BELLWETHER_TOKEN',
    );
}

function readerAt(address: string): StoreReader {
  if (!/^(http|ws)s?:\/\//i.test(address) || !URL.canParse(address))
    throw new InputError("Give the server's address in full, such as http://127.0.0.1:8080.");
  const { protocol, host, pathname } = new URL(address);
  const root = `${protocol.replace('ws', 'http')}//${host}${pathname.replace(/(\/v1\/stream)?\/?$/, '')}`;
  const token = process.env.BELLWETHER_TOKEN?.trim();

  async function get<T>(schema: ZodType<T>, route: string, query: object = {}): Promise<T> {
    const given = Object.entries(query).flatMap(([name, value]): [string, string][] =>
      value === undefined ? [] : [[name, String(value)]],
    );
    const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
    const response = await fetch(`${root}/v1/${route}?${new URLSearchParams(given).toString()}`, {
      headers,
    }).catch(() => {
      throw new Error(`No answer from ${root}. Start a server with "bellwether serve", or give its --url.`);
    });
    const body: unknown = await response.json().catch(() => undefined);
    const refusal = errorSchema.safeParse(body).data;
    if (refusal) throw new ProtocolError(refusal.code, refusal.message);
    const answer = schema.safeParse(body);
    if (answer.success) return answer.data;
    throw new Error(`${root}/v1/${route} gave an answer that cannot be read (HTTP ${response.status}).`);
  }
  return {
    symbols: async () => (await get(symbolListSchema, 'symbols')).symbols,
    events: async () => (await get(eventListSchema, 'events', { order: 'posted' })).events,
    bars: (request) => get(barPageSchema, 'bars', request),
    marketQuotes: (request) => get(marketQuotePageSchema, 'market-quotes', request),
    score: (request) => get(scoreSchema, 'score', request),
  };
}

/** Does some work with what a server has stored, from its folder or through its routes. */
export async function withStore<T>(
  { dataDir, url }: StoreFlags,
  command: Command,
  work: (reader: StoreReader) => Promise<T>,
): Promise<T> {
  if (url !== undefined && command.getOptionValueSource('dataDir') === 'cli')
    throw new InputError('Give --data-dir or --url, not both.');
  try {
    if (url !== undefined) return await work(readerAt(url));
    if (dataDir === undefined) throw new InputError('Give --data-dir or --url.');
    return await (await import('@bellwether/server')).readStore(dataDir, work);
  } catch (error) {
    throw explain(error);
  }
}
