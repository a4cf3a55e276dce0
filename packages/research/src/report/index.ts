export type { Figure, Series } from './figure.js';
export { renderPage } from './page.js';
