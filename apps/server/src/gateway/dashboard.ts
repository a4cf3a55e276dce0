import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Route } from './route.js';

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
  ['.txt', 'text/plain; charset=utf-8'],
]);

/** The page may load its own files and talk to its own server, and nothing else. No inline code runs. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** One route for each of the dashboard's files, read once at the start. No request ever names a path on the disk. */
export function dashboardRoutes(folder = new URL('./dashboard/', import.meta.url)): Route[] {
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return files.flatMap((file): Route[] => {
    const type = TYPES.get(extname(file));
    if (!type) return [];
    const body = readFileSync(new URL(file, folder));
    const headers = { 'content-security-policy': CONTENT_SECURITY_POLICY, 'referrer-policy': 'no-referrer' };
    const path = file === 'index.html' ? '/' : `/${file.replaceAll('\\', '/')}`;
    return [{ method: 'GET', path, handle: () => ({ status: 200, type, body, headers }) }];
  });
}
