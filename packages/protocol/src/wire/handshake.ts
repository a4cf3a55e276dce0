/** The WebSocket subprotocol. Offering it is optional, except beside a token. */
export const SUBPROTOCOL = 'bellwether.v1';

/** A browser cannot set headers on a WebSocket, so it offers its token as a second subprotocol, in base64url. */
export const TOKEN_SUBPROTOCOL_PREFIX = 'bearer.';

export function subprotocols(token: string | undefined): string[] {
  if (!token) return [SUBPROTOCOL];
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(token)));
  const base64url = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return [SUBPROTOCOL, TOKEN_SUBPROTOCOL_PREFIX + base64url];
}
