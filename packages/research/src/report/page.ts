import { createHash } from 'node:crypto';
import { SCRIPT, STYLE } from './assets.generated.js';
import type { Figure } from './figure.js';

/** A paragraph, a table or a grid of figures. All text is plain: nothing in it is read as HTML. */
export type Block =
  | string
  | { readonly columns: readonly string[]; readonly rows: readonly (readonly string[])[] }
  | { readonly figures: readonly Figure[]; readonly across?: 1 | 2 | 3 };

export interface Page {
  readonly title: string;
  readonly subtitle: string;
  readonly sections: readonly { readonly heading: string; readonly blocks: readonly Block[] }[];
}

/** More than a screen can show, and half the bytes of a full double. */
const DIGITS = 7;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function tag(name: string, text: string): string {
  return `<${name}>${escape(text)}</${name}>`;
}

function compact(_key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(DIGITS)) : value;
}

/** The figure travels as JSON, with every < escaped so that no text can end its script element. */
function renderFigure(figure: Figure): string {
  const json = JSON.stringify(figure, compact).replaceAll('<', '\\u003c');
  return `<figure>${tag('figcaption', figure.title)}<script type="application/json">${json}</script></figure>`;
}

function renderBlock(block: Block): string {
  if (typeof block === 'string') return tag('p', block);
  if ('figures' in block) {
    return `<div class="figures across-${block.across ?? 2}">${block.figures.map(renderFigure).join('\n')}</div>`;
  }
  const row = (cell: string, texts: readonly string[]): string =>
    `<tr>${texts.map((text) => tag(cell, text)).join('')}</tr>`;
  const body = block.rows.map((cells) => row('td', cells)).join('\n');
  return `<div class="table"><table><thead>${row('th', block.columns)}</thead><tbody>${body}</tbody></table></div>`;
}

/** One HTML file that needs nothing else. Its policy lets it run its own script and fetch nothing. */
export function renderPage({ title, subtitle, sections }: Page): string {
  const scriptHash = createHash('sha256').update(SCRIPT).digest('base64');
  const body = sections.map(
    ({ heading, blocks }) =>
      `<section>${tag('h2', heading)}\n${blocks.map(renderBlock).join('\n')}</section>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
${tag('title', title)}
<style>${STYLE}</style>
</head>
<body>
<header>${tag('h1', title)}${tag('p', subtitle)}</header>
<noscript><p>The figures need JavaScript. The tables do not.</p></noscript>
<main>${body.join('\n')}</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
