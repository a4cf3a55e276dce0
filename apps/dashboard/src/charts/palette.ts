const NAMES = [
  'text',
  'muted',
  'line',
  'surface',
  'accent',
  'second',
  'up',
  'down',
  'band',
  'band-core',
] as const;

/** The style sheet's colours. Each is six hexadecimal digits, so two more make it translucent. */
export type Palette = Record<(typeof NAMES)[number] | 'font', string>;

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  // The minifier shortens #ffffff to #fff.
  const colour = (name: string): string =>
    style.getPropertyValue(`--${name}`).replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  return {
    ...Object.fromEntries(NAMES.map((name) => [name, colour(name)])),
    font: style.fontFamily,
  } as Palette;
}
