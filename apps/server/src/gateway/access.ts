import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { InputError } from '@bellwether/engine';
import { ProtocolError, TOKEN_SUBPROTOCOL_PREFIX } from '@bellwether/protocol';

export interface AccessOptions {
  /** The address that the server binds. */
  readonly host: string;
  readonly readToken?: string;
  readonly writeToken?: string;
  /** Other sites whose pages may use the server, and under whose names a proxy may reach it. */
  readonly allowedOrigins: readonly string[];
}

function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host) || (isIPv4(host) && host.startsWith('127.'));
}

/** Digests have one length, so neither a token's length nor its first wrong byte shows in the time taken. */
function matches(offered: string, token: string | undefined): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return token !== undefined && timingSafeEqual(digest(offered), digest(token));
}

export function offeredSubprotocols({ headers }: IncomingMessage): string[] {
  return headers['sec-websocket-protocol']?.split(',').map((name) => name.trim()) ?? [];
}

function offeredToken(request: IncomingMessage): string {
  const bearer = /^Bearer +(.*)$/i.exec(request.headers.authorization ?? '');
  const subprotocol =
    offeredSubprotocols(request).find((name) => name.startsWith(TOKEN_SUBPROTOCOL_PREFIX)) ?? '';
  return (
    bearer?.[1] ?? Buffer.from(subprotocol.slice(TOKEN_SUBPROTOCOL_PREFIX.length), 'base64url').toString()
  );
}

const parseUrl = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** Who may do what. Each check throws a `ProtocolError`, or returns. */
export class Access {
  /** @param takesPosts Whether the server is of no use unless someone can post bars. */
  constructor(
    private readonly options: AccessOptions,
    takesPosts: boolean,
  ) {
    const { host, readToken, writeToken } = options;
    if (!isLoopback(host) && !readToken) {
      throw new InputError(
        `--host ${host} can be reached from other machines, so it needs a token. ` +
          'Set BELLWETHER_TOKEN, and BELLWETHER_WRITE_TOKEN to post bars.',
      );
    }
    if (takesPosts && !writeToken && !isLoopback(host)) {
      throw new InputError(
        `--feed push on --host ${host} needs a token for posting. Set BELLWETHER_WRITE_TOKEN.`,
      );
    }
  }

  /**
   * Any web page can make a browser call a server on localhost: directly, which its Origin gives away, or by pointing
   * its own name at 127.0.0.1, which its Host does. Other binds go by many names, and always have a token.
   */
  checkSite({ headers: { host = '', origin } }: IncomingMessage): void {
    const { allowedOrigins } = this.options;
    const name = parseUrl(`http://${host}`)?.hostname ?? '';
    const known = isLoopback(name) || allowedOrigins.some((allowed) => new URL(allowed).hostname === name);
    if (isLoopback(this.options.host) && !known) {
      throw new ProtocolError(
        'forbidden',
        'The server does not go by that Host. Behind a proxy, add --allow-origin.',
      );
    }
    if (
      origin !== undefined &&
      !allowedOrigins.includes(origin) &&
      parseUrl(origin)?.host !== host.toLowerCase()
    ) {
      throw new ProtocolError(
        'forbidden',
        'Pages from that Origin may not use the server. See --allow-origin.',
      );
    }
  }

  /** The write token also reads. Without one, bars may be posted only to a server that has no token at all. */
  checkToken(request: IncomingMessage, need: 'read' | 'write'): void {
    const { readToken, writeToken } = this.options;
    if (!readToken && (need === 'read' || !writeToken)) return;

    const offered = offeredToken(request);
    const reads = matches(offered, readToken);
    const writes = matches(offered, writeToken);
    if (writes || (reads && need === 'read')) return;
    throw reads
      ? new ProtocolError(
          'forbidden',
          "That token may only read. Posting and withdrawing take the server's BELLWETHER_WRITE_TOKEN.",
        )
      : new ProtocolError(
          'unauthorized',
          'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN".',
        );
  }
}
