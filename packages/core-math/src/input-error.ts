/** An option that bears on a fault. Each front end says it in its own way, as a flag or a field. */
export interface Remedy {
  /** Its name in code, such as `dateOrder`. */
  readonly option: string;
  /** The value to try, if one is known. */
  readonly value?: string;
}

/** Input that its sender can mend. The message names the cause and the remedy, and is safe to show. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly remedies: readonly Remedy[];

  constructor(message?: string, options?: ErrorOptions & { readonly remedies?: readonly Remedy[] }) {
    super(message, options);
    this.remedies = options?.remedies ?? [];
  }
}
