export type { Figure, Series } from './figure.js';
export { renderPage, type Block, type Page } from './page.js';
