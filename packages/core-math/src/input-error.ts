/** Input that its sender can mend. The message names the cause and the remedy, and is safe to show. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
