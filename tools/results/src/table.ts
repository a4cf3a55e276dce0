export interface Table {
  readonly title: string;
  /** The first is the header. */
  readonly rows: readonly (readonly string[])[];
}

export function markdown({ title, rows: [header, ...rows] }: Table): string {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return [title, '', ...lines, ''].join('\n');
}
