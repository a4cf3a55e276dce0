import { InputError, type Remedy } from './input-error.js';

/** An error as plain data. A copy between threads keeps neither an error's class nor its own fields. */
export interface PackedError {
  readonly message: string;
  readonly stack?: string;
  /** Only of an `InputError`. */
  readonly remedies?: readonly Remedy[];
}

/** How some work ended, in a form that can cross to another thread. */
export type Outcome<Value> = { readonly value: Value } | { readonly error: PackedError };

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (!(error instanceof Error)) return { error: { message: String(error) } };
    const { message, stack } = error;
    return { error: { message, stack, ...(error instanceof InputError && { remedies: error.remedies }) } };
  }
}

export function unpackError({ message, stack, remedies }: PackedError): Error {
  const error = remedies ? new InputError(message, { remedies }) : new Error(message);
  return Object.assign(error, stack && { stack });
}
