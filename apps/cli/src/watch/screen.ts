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

const warningLines = ({ warnings = [] }: Chain): string[] => warnings.map((text) => `warning: ${text}\n`);

/** One chain after another, for a pipe or a file. */
export function scrollingScreen(json: boolean): Screen {
  let told: readonly string[] = [];
  return {
    show(chain) {
      const warnings = warningLines(chain);
      for (const line of warnings.filter((each) => !told.includes(each)))
        process.stderr.write(printable(line));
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
      table = formatChain(chain).replace('\n', () => `\n${warningLines(chain).join('')}`);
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
