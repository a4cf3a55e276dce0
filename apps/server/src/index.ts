export type { ServerOptions } from './options.js';
export { runServer } from './server.js';
