import { createContext } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { recall, remember } from './storage.js';

export type Theme = 'light' | 'dark';

/** Charts paint on canvases, which do not follow the style sheet, so they are made again when this changes. */
export const ThemeContext = createContext<Theme>('light');

/** The system's theme, until the user picks the other. */
export function useTheme(): [Theme, () => void] {
  const [prefersDark] = useState(() => matchMedia('(prefers-color-scheme: dark)'));
  const [systemDark, setSystemDark] = useState(prefersDark.matches);
  const [chosen, setChosen] = useState(() => recall('localStorage', 'v1.theme'));
  useEffect(() => prefersDark.addEventListener('change', ({ matches }) => setSystemDark(matches)), []);

  const theme = (chosen ? chosen === 'dark' : systemDark) ? 'dark' : 'light';
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  const toggle = (): void => {
    const other = theme === 'dark' ? 'light' : 'dark';
    remember('localStorage', 'v1.theme', other);
    setChosen(other);
  };
  return [theme, toggle];
}
