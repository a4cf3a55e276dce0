import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const CONFIRMATION_MS = 1500;

/** A page served over plain HTTP from another machine has no clipboard, so there the text is saved as a file. */
async function copyOrSave(csv: string, name: string): Promise<string> {
  try {
    await navigator.clipboard.writeText(csv);
    return 'Copied';
  } catch {
    const href = `data:text/csv;charset=utf-8,${encodeURIComponent(csv)}`;
    Object.assign(document.createElement('a'), { href, download: `${name}.csv` }).click();
    return 'Saved';
  }
}

interface Props {
  /** Of the file, if it comes to that. */
  readonly name: string;
  readonly csv: () => string;
}

export function CopyButton({ name, csv }: Props): JSX.Element {
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [outcome]);
  return (
    <button class="copy" aria-live="polite" onClick={() => void copyOrSave(csv(), name).then(setOutcome)}>
      {outcome ?? 'Copy CSV'}
    </button>
  );
}
