const MAX_LENGTH = 60;

/** Someone's text, made fit for a message: quoted, cut short, and without characters that steer a terminal. */
export function excerpt(text: string): string {
  const short = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
  return `"${printable(short)}"`;
}

export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}
