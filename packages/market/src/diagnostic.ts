import type { Remedy } from '@bellwether/core-math';

/** Something that a user should know of a result. Programs go by its `code`, and people by its `message`. */
export interface Diagnostic {
  /** Stable, and listed in the manual. */
  readonly code: string;
  /** A note says what was inferred or routinely dropped. A warning says what may be wrong. */
  readonly level: 'note' | 'warning';
  readonly message: string;
  /** The contract or underlying that is meant, if it is just one. */
  readonly symbol?: string;
  readonly remedies?: readonly Remedy[];
}

type Details = Pick<Diagnostic, 'symbol' | 'remedies'>;

export function note(code: string, message: string, details?: Details): Diagnostic {
  return { code, level: 'note', message, ...details };
}

export function warning(code: string, message: string, details?: Details): Diagnostic {
  return { code, level: 'warning', message, ...details };
}

/** Without repeats, in their first order. */
export function distinctDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((each) => [JSON.stringify(each), each])).values()];
}

export function messagesAt(level: Diagnostic['level'], diagnostics: readonly Diagnostic[]): string[] {
  return [...new Set(diagnostics.filter((each) => each.level === level).map(({ message }) => message))];
}
