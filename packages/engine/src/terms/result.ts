import { type Diagnostic, distinctDiagnostics, messagesAt } from '@bellwether/market';

type Frozen<Value> = { readonly [Key in keyof Value]: Frozen<Value[Key]> };

/**
 * A result as the engine makes it. The wire's schema defines it, and must also admit older servers, so `Exact` names
 * the fields that the engine always gives, or gives more narrowly. The compiler refuses any that the wire would.
 */
export type Result<Wire, Exact extends Partial<Frozen<Wire>> = object> = Frozen<Omit<Wire, keyof Exact>> &
  Readonly<Exact>;

export interface Diagnosed {
  readonly diagnostics: readonly Diagnostic[];
}

/** A result's `diagnostics`, and its `warnings` as text, which are left out if there are none. */
export function diagnosed(all: readonly Diagnostic[]): Diagnosed & { readonly warnings?: readonly string[] } {
  const diagnostics = distinctDiagnostics(all);
  const warnings = messagesAt('warning', diagnostics);
  return warnings.length > 0 ? { warnings, diagnostics } : { diagnostics };
}
