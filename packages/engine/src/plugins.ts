import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type TrainerName, loadTrainer } from '@bellwether/bdnn';
import { type Coefficients, parseCoefficients, standard, trailing } from '@bellwether/forecast';
import type { ModelOptions } from './episodes/model.js';
import { behaviourCloning } from './scenarios/behaviour-cloning.js';
import { bootstrap } from './scenarios/bootstrap.js';
import { PluginError } from './scenarios/plugin-error.js';

export const IMITATORS = { standard: behaviourCloning, bootstrap };
export const FORECASTERS = { standard, trailing };

/** The parts of a model that can be swapped, as text that can cross to a thread. */
export interface PluginNames {
  readonly trainer?: TrainerName;
  /** A built-in one's name, or the path of a module whose default export is one. */
  readonly imitator?: string;
  /** Likewise, or the path of a `.json` file of coefficients for the standard one. */
  readonly forecaster?: string;
}

export type Plugins = Required<Pick<ModelOptions, keyof PluginNames>> & Pick<ModelOptions, 'coefficients'>;

const identities = new WeakMap<object, string>(
  [IMITATORS, FORECASTERS].flatMap((builtIn) =>
    Object.entries(builtIn).map(([name, plugin]) => [plugin, name] as const),
  ),
);

const hashOfFile = (path: string): string => createHash('sha256').update(readFileSync(path)).digest('hex');

/** A built-in plugin's name, or the hash of a module. Any other function may hold anything, so it equals only itself. */
export function identityOf(plugin: object | undefined): string {
  if (!plugin) return 'standard';
  const identity = identities.get(plugin) ?? randomUUID();
  identities.set(plugin, identity);
  return identity;
}

async function load<Plugin>(
  kind: string,
  builtIn: Record<string, Plugin>,
  name = 'standard',
): Promise<Plugin> {
  if (Object.hasOwn(builtIn, name)) return builtIn[name];
  if (!existsSync(name))
    throw new PluginError(
      `The ${kind} ${name} cannot be loaded: there is no such file, and the built-in ones are ${Object.keys(builtIn).join(' and ')}.`,
    );
  const module = (await import(/* @vite-ignore */ pathToFileURL(resolve(name)).href).catch(
    (cause: unknown) => {
      const { code, message } = cause as { code?: string; message: string };
      const why = code === 'ERR_UNKNOWN_FILE_EXTENSION' ? 'compile it to a .js or .mjs file first' : message;
      throw new PluginError(`The ${kind} ${name} cannot be loaded: ${why}.`, { cause });
    },
  )) as { default?: unknown };
  if (typeof module.default !== 'function')
    throw new PluginError(`The ${kind} ${name} must have a function as its default export.`);
  if (!identities.has(module.default)) identities.set(module.default, hashOfFile(name));
  return module.default as Plugin;
}

function readCoefficients(file: string): Coefficients {
  let value: unknown;
  try {
    value = JSON.parse(readFileSync(file, 'utf8').trimStart());
  } catch (cause) {
    const why = existsSync(file) ? (cause as Error).message : 'there is no such file';
    throw new PluginError(`The forecaster ${file} cannot be loaded: ${why}.`, { cause });
  }
  return parseCoefficients(value, `The coefficients in ${file}`);
}

/** This runs the modules that it is given, so their names must never come from a request. */
export async function loadPlugins({ trainer, imitator, forecaster }: PluginNames): Promise<Plugins> {
  return {
    trainer: await loadTrainer(trainer),
    imitator: await load('imitator', IMITATORS, imitator),
    ...(forecaster?.toLowerCase().endsWith('.json')
      ? { forecaster: standard, coefficients: readCoefficients(forecaster) }
      : { forecaster: await load('forecaster', FORECASTERS, forecaster) }),
  };
}

/** The same on any machine that has the same parts: a module goes by its content, since paths differ. */
export function fingerprintPlugins({ trainer, imitator, forecaster }: PluginNames): PluginNames {
  const identify = (builtIn: object, name = 'standard'): string | undefined => {
    if (name === 'standard') return undefined;
    return Object.hasOwn(builtIn, name) ? name : hashOfFile(name);
  };
  return { trainer, imitator: identify(IMITATORS, imitator), forecaster: identify(FORECASTERS, forecaster) };
}
