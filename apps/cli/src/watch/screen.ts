import { type Diagnostic, newDiagnostics, warning } from '@bellwether/market';
import type { Chain } from '@bellwether/protocol';
import { formatChain } from '../output/chain-table.js';
import { printable } from '../output/printable.js';

/** Where `watch` shows chains, and word of the connection. */
export interface Screen {
  show(chain: Chain): void;
  notice(text: string): void;
}

const HOME = '\x1b[H';
const CLEAR_SCREEN = '\x1b[2J';
const CLEAR_REST_OF_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';

/** An older server sends only text, which must then serve as its own code. */
const warningsOf = ({ diagnostics, warnings = [] }: Chain): Diagnostic[] =>
  diagnostics?.filter(({ level }) => level === 'warning') ?? warnings.map((text) => warning(text, text));

const linesOf = (warnings: readonly Diagnostic[]): string =>
  warnings.map(({ message }) => `warning: ${message}\n`).join('');

/** One chain after another, for a pipe or a file. */
export function scrollingScreen(json: boolean): Screen {
  let told: readonly Diagnostic[] = [];
  return {
    show(chain) {
      const warnings = warningsOf(chain);
      process.stderr.write(printable(linesOf(newDiagnostics(told, warnings))));
      told = warnings;
      process.stdout.write(`${json ? JSON.stringify(chain) : printable(formatChain(chain))}\n`);
    },
    notice: (text) => process.stderr.write(`${printable(text)}\n`),
  };
}

/** Redraws one table in place, cut to the terminal's size. */
export function liveScreen(): Screen {
  const { stdout } = process;
  let table = '';
  let status = '';

  function draw(): void {
    const [heading, ...rest] = printable(table).trimEnd().split('\n');
    const lines = [heading, ...(status ? [printable(status)] : []), ...rest];
    const room = (stdout.rows || Infinity) - 1;
    if (lines.length > room) {
      lines.splice(
        room - 1,
        Infinity,
        `... ${lines.length - room + 1} more lines: narrow it with --expiry, --strike or --right`,
      );
    }
    const cut = lines.map((line) => line.slice(0, (stdout.columns || Infinity) - 1));
    stdout.write(`${HOME}${cut.map((line) => `${line}${CLEAR_REST_OF_LINE}\n`).join('')}${CLEAR_BELOW}`);
  }

  return {
    show(chain) {
      if (!table) stdout.on('resize', draw).write(CLEAR_SCREEN);
      table = formatChain(chain).replace('\n', () => `\n${linesOf(warningsOf(chain))}`);
      if (chain.status !== 'stale') status = '';
      draw();
    },
    notice(text) {
      status = text;
      if (table) draw();
      else process.stderr.write(`${printable(text)}\n`);
    },
  };
}
