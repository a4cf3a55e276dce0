import type { JSX } from 'preact';
import { useContext, useEffect, useRef } from 'preact/hooks';
import { ThemeContext } from '../state/theme.js';
import { readPalette, type Palette } from './palette.js';

export interface Drawing<Data> {
  draw(data: Data): void;
  destroy(): void;
}

interface Props<Data> {
  /** What a screen reader says. */
  readonly label: string;
  /** Called once for each theme. Give the element a new `key` to have it called again. */
  readonly create: (element: HTMLElement, palette: Palette) => Drawing<Data>;
  readonly data: Data;
}

/** Hands an element to a chart library for as long as it is on the page. */
export function Chart<Data>({ label, create, data }: Props<Data>): JSX.Element {
  const theme = useContext(ThemeContext);
  const element = useRef<HTMLDivElement>(null);
  const drawing = useRef<Drawing<Data> | undefined>(undefined);
  useEffect(() => {
    drawing.current = element.current ? create(element.current, readPalette()) : undefined;
    return () => drawing.current?.destroy();
  }, [theme]);
  useEffect(() => drawing.current?.draw(data), [theme, data]);
  return <div class="chart" role="img" aria-label={label} ref={element} />;
}
