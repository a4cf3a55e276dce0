const MAX_LENGTH = 60;

/** Someone's text, made fit for a message: quoted, cut short, and without characters that steer a terminal. */
export function excerpt(text: string): string {
  const short = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
  return `"${printable(short)}"`;
}

export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** How many of a long list a message names. */
export const EXAMPLES = 5;

/** The first few of many: "a, b, c and 12 more". */
export function someOf(items: readonly (string | number)[], count = items.length): string {
  const shown = items.slice(0, EXAMPLES);
  const rest = count - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest.toLocaleString('en-US')} more` : '');
}
