import type { ChainRequest } from '@bellwether/engine';
import { parseOptionSymbol } from '@bellwether/market';
import { parseStrikes } from '@bellwether/protocol';
import type { Exercise, Right } from '@bellwether/rl-pricer';
import { InvalidArgumentError, Option } from 'commander';
import { inGroup } from './help.js';
import { list } from './parse.js';

export interface ContractFlags {
  readonly expiry?: string[];
  readonly strike?: number[];
  readonly right?: Right[];
  readonly contract?: string[];
  readonly exercise?: Exercise;
}

function strikes(text: string): number[] {
  try {
    return parseStrikes(text);
  } catch (error) {
    throw error instanceof Error ? new InvalidArgumentError(error.message) : error;
  }
}

function rights(text: string): Right[] {
  const asked = list(text.toLowerCase());
  if (asked.some((right) => right !== 'call' && right !== 'put'))
    throw new InvalidArgumentError('Give call, put or call,put.');
  return (['call', 'put'] as const).filter((right) => asked.includes(right));
}

export function strikeOption(): Option {
  return new Option(
    '--strike <strikes>',
    'a list, with ranges as from:to:step, such as 95,100:120:5',
  ).argParser(strikes);
}

export function rightOption(): Option {
  return new Option('--right <rights>', 'call, put or call,put (default: both)').argParser(rights);
}

export function exerciseOption(byDefault: string): Option {
  return new Option('--exercise <style>', `when the holder may exercise (default: ${byDefault})`).choices([
    'european',
    'american',
  ]);
}

/** The flags that choose a chain's contracts. */
export function contractOptions(): Option[] {
  return inGroup('Contracts (default: a ladder of strikes around spot):', [
    new Option(
      '--expiry <dates>',
      "dates, which mean that day's close, or times (default: the next three closes)",
    ).argParser(list),
    strikeOption(),
    rightOption(),
    new Option(
      '--contract <symbols>',
      'option symbols, such as XYZ260618C00052500 or .XYZ260618C52.5',
    ).argParser(list),
    exerciseOption("european, or a --contract's listed style"),
  ]);
}

export function requestFromFlags({ expiry, strike, right, contract, exercise }: ContractFlags): ChainRequest {
  return {
    expiries: expiry,
    strikes: strike,
    rights: right,
    contracts: contract?.map(parseOptionSymbol),
    exercise,
  };
}
