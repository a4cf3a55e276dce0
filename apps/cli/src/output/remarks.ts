import type { Remarks } from '@bellwether/feed';

/** Tells stderr what a reader inferred and dropped. Name the `file` where a command reads several. */
export function printRemarks({ notes, warnings }: Remarks, file?: string): void {
  const source = file === undefined ? '' : `${file}: `;
  for (const note of notes) process.stderr.write(`note: ${source}${note}\n`);
  for (const warning of warnings) process.stderr.write(`warning: ${source}${warning}\n`);
}
