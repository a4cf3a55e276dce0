import { type Remedy, groupBy } from '@bellwether/core-math';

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

/** Those that a reader of the earlier ones has not been told of. One whose figures have merely moved is no news. */
export function newDiagnostics(earlier: readonly Diagnostic[], now: readonly Diagnostic[]): Diagnostic[] {
  const subjectOf = ({ code, level, symbol }: Diagnostic): string => [code, level, symbol].join();
  const told = groupBy(earlier, subjectOf);
  return [...groupBy(now, subjectOf)].flatMap(([subject, some]) => some.slice(told.get(subject)?.length));
}

export function messagesAt(level: Diagnostic['level'], diagnostics: readonly Diagnostic[]): string[] {
  return [...new Set(diagnostics.filter((each) => each.level === level).map(({ message }) => message))];
}
