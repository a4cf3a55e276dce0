import { InputError } from './input-error.js';

/** Throws an `InputError` unless the value is fit to be the argument or field of that name. */
export type Check = (value: unknown, name: string) => void;

/** A check for every field, so that a type cannot gain one that goes unchecked. */
export type Checks<Type> = { readonly [Key in keyof Required<Type>]: Check };

const LONGEST_SHOWN = 40;

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, LONGEST_SHOWN));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return 'a Date';
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** `wanted` follows "must be". */
function that(wanted: string, holds: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!holds(value)) throw new InputError(`${name} must be ${wanted}, not ${shown(value)}.`);
  };
}

function numberThat(wanted: string, holds: (value: number) => boolean): Check {
  return that(wanted, (value) => typeof value === 'number' && holds(value));
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const object = that('an object', (value) => isObject(value) && !Array.isArray(value));
const arrayLike = that('an array', (value) => isObject(value) && typeof value.length === 'number');

function optional(check: Check): Check {
  return (value, name) => {
    if (value !== undefined) check(value, name);
  };
}

/** An array or a typed array. */
function listOf(check: Check): Check {
  return (value, name) => {
    arrayLike(value, name);
    const items = value as ArrayLike<unknown>;
    let at = 0;
    try {
      for (; at < items.length; at++) check(items[at], name);
    } catch {
      // Only the item at fault is worth the making of a name.
      check(items[at], `${name}[${at}]`);
    }
  };
}

/** Data with these fields. It may have others, as a quote does where an option is wanted. */
function shape<Type>(checks: Checks<Type>): Check {
  const fields = Object.entries<Check>(checks);
  return (value, name) => {
    object(value, name);
    const given = value as Record<string, unknown>;
    try {
      for (const [key, check] of fields) check(given[key], name);
    } catch {
      // As for a list: names are made only once something is at fault.
      for (const [key, check] of fields) check(given[key], `${name}.${key}`);
    }
  };
}

/** Settings with these fields and no others, since one that is misspelt would be ignored in silence. */
function options<Type>(checks: Checks<Type>): Check {
  const checkFields = shape(checks);
  return (value, name) => {
    object(value, name);
    for (const [key, given] of Object.entries(value as object)) {
      if (given === undefined || Object.hasOwn(checks, key)) continue;
      throw new InputError(`${name} has no ${shown(key)}. It takes ${Object.keys(checks).join(', ')}.`);
    }
    checkFields(value, name);
  };
}

/** Checks for the arguments of public functions, whose callers may have no compiler. */
export const is = {
  that,
  numberThat,
  optional,
  listOf,
  shape,
  options,
  object,
  anything: ((): void => undefined) as Check,
  boolean: that('true or false', (value) => typeof value === 'boolean'),
  string: that('a string', (value) => typeof value === 'string'),
  function: that('a function', (value) => typeof value === 'function'),
  finite: numberThat('a finite number', Number.isFinite),
  positive: numberThat('a number above 0', (value) => value > 0 && value < Infinity),
  nonNegative: numberThat('a number from 0 up', (value) => value >= 0 && value < Infinity),
  /** What one of our own functions made, known by one of its members. */
  having: (member: string, wanted: string): Check =>
    that(wanted, (value) => isObject(value) && member in value),
  integerFrom: (least: number): Check =>
    numberThat(`a whole number from ${least} up`, (value) => Number.isInteger(value) && value >= least),
  oneOf: (...choices: readonly unknown[]): Check =>
    that(choices.map(shown).join(' or '), (value) => choices.includes(value)),
};

/** The function, with its arguments checked first. `checks` names them in order. Inner callers use the bare function. */
export function guarded<Call extends (...args: never[]) => unknown>(
  call: Call,
  checks: Readonly<Record<string, Check>>,
): Call {
  const parameters = Object.entries(checks);
  const checked = (...args: never[]): unknown => {
    parameters.forEach(([name, check], at) => check(args[at], name));
    return call(...args);
  };
  return Object.defineProperty(checked, 'name', { value: call.name }) as Call;
}
