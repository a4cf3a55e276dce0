import { note, warning } from '@bellwether/market';
import type { Remarks } from '@bellwether/readers';
import { printDiagnostics } from './diagnostics.js';

/** As `printDiagnostics`, for a result that may have only text. */
export function printRemarks(
  { diagnostics, notes, warnings }: Omit<Remarks, 'diagnostics'> & Partial<Remarks>,
  subject?: string,
): void {
  printDiagnostics(
    diagnostics ?? [
      ...notes.map((text) => note('text', text)),
      ...warnings.map((text) => warning('text', text)),
    ],
    subject,
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
