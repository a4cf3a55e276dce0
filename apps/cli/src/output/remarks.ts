import type { Remarks } from '@bellwether/readers';

/** Tells stderr what a reader inferred and dropped. Name the file or symbol where a command reads several. */
export function printRemarks({ notes, warnings }: Remarks, subject?: string): void {
  const source = subject === undefined ? '' : `${subject}: `;
  for (const note of notes) process.stderr.write(`note: ${source}${note}\n`);
  for (const warning of warnings) process.stderr.write(`warning: ${source}${warning}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
