import type { Remedy } from '@bellwether/core-math';
import type { Diagnostic } from '@bellwether/market';

/** A flag is its option's name in kebab case, but for these. */
const FLAG_NAMES: Record<string, string | undefined> = { calendar: 'market' };

function flagOf({ option, value }: Remedy): string {
  const name = FLAG_NAMES[option] ?? option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return value === undefined ? `--${name}` : `--${name} ${value}`;
}

/** A library's message, followed by the flags that bear on it. */
export function withFlags({ message, remedies = [] }: Pick<Diagnostic, 'message' | 'remedies'>): string {
  return remedies.length > 0 ? `${message} (${remedies.map(flagOf).join(' or ')})` : message;
}

/** Writes to stderr. Name the file or symbol where a command has several. */
export function printDiagnostics(diagnostics: readonly Diagnostic[], subject?: string): void {
  const source = subject === undefined ? '' : `${subject}: `;
  for (const each of diagnostics) process.stderr.write(`${each.level}: ${source}${withFlags(each)}\n`);
}
