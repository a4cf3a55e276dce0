import { InputError } from '@bellwether/core-math';

/** An update may be given the options of the first fit again. It would ignore any other value of those that it keeps. */
export function checkUnchanged(options: object | undefined, kept: Readonly<Record<string, unknown>>): void {
  for (const [key, given] of Object.entries(options ?? {})) {
    if (given === undefined || !Object.hasOwn(kept, key)) continue;
    if (JSON.stringify(given) !== JSON.stringify(kept[key]))
      throw new InputError(`options.${key} cannot change in an update. Make a new fit to change it.`);
  }
}
