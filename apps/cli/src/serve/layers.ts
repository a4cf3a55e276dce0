import { readFileSync } from 'node:fs';
import { InputError } from '@bellwether/core-math';
import type { Command, Option } from 'commander';
import * as z from 'zod';

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const fileSchema = z.record(z.string(), z.union([scalar, z.array(scalar)]));

type Settings = Partial<z.infer<typeof fileSchema>>;

const variableOf = (option: Option): string =>
  `BELLWETHER_${option.name().toUpperCase().replaceAll('-', '_')}`;

function readSettings(path: string, options: readonly Option[]): Settings {
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    // The parser would quote the file, which may hold a broker's password.
    throw new InputError(
      `--config: ${error instanceof SyntaxError ? `${path} is not JSON` : (error as Error).message}.`,
    );
  }
  const settings = fileSchema.safeParse(json).data;
  if (!settings)
    throw new InputError(`--config: ${path} must hold one object, whose values are plain values or lists.`);
  const stranger = Object.keys(settings).find(
    (key) => key === 'config' || !options.some((each) => each.name() === key),
  );
  if (stranger === undefined) return settings;
  throw new InputError(
    `--config: there is no setting ${JSON.stringify(stranger)}. Name each as its flag, such as "data-dir". ` +
      'Tokens come only from the environment.',
  );
}

function parse(option: Option, value: NonNullable<Settings[string]>, source: string): unknown {
  // A file name may hold a comma, so --bars is repeated where other lists are joined.
  const texts = option.name() === 'bars' ? [value].flat().map(String) : [String(value)];
  try {
    if (option.isBoolean()) return z.stringbool().parse(texts[0]);
    return texts.reduce<unknown>((previous, text) => option.parseArg?.(text, previous) ?? text, undefined);
  } catch (error) {
    throw new InputError(
      `${source}: ${option.isBoolean() ? 'Give true or false.' : (error as Error).message}`,
    );
  }
}

/** A command's settings: each from its flag, or else its environment variable, or else the `--config` file. */
export function layeredFlags(command: Command, env: NodeJS.ProcessEnv): Record<string, unknown> {
  const path = (command.getOptionValue('config') as string | undefined) ?? env.BELLWETHER_CONFIG;
  const file = path ? readSettings(path, command.options) : {};

  function valueOf(option: Option): unknown {
    const key = option.attributeName();
    const variable = variableOf(option);
    if (command.getOptionValueSource(key) === 'cli') return command.getOptionValue(key);
    if (env[variable]) return parse(option, env[variable], variable);
    const value = file[option.name()];
    return value === undefined ? undefined : parse(option, value, `--config, "${option.name()}"`);
  }
  return Object.fromEntries(command.options.map((option) => [option.attributeName(), valueOf(option)]));
}
