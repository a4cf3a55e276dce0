import { guarded, is } from '@bellwether/core-math';
import * as bare from '@bellwether/protocol';

// Requests need no check here: the server refuses a field or a value that it does not know.
export const connect: typeof bare.connect = guarded(bare.connect, {
  options: is.options<bare.ClientOptions>({
    url: is.that('a string', (url) => typeof url === 'string' || url instanceof URL),
    // A page reads its token from storage, which gives null for none.
    token: is.optional(is.that('a string', (token) => typeof token === 'string' || token === null)),
    WebSocket: is.optional(is.function),
    heartbeatMs: is.optional(is.positive),
  }),
});
