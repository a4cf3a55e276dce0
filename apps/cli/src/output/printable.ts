/** A server's words must not drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{C}\n]/gu, '?');
