type Area = 'localStorage' | 'sessionStorage';

// A browser may forbid storage, and then even naming it throws. The page works without.

export function recall(area: Area, name: string): string | undefined {
  try {
    return window[area].getItem(`bellwether.v1.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether it was stored. */
export function remember(area: Area, name: string, value: string): boolean {
  try {
    window[area].setItem(`bellwether.v1.${name}`, value);
    return true;
  } catch {
    return false;
  }
}
