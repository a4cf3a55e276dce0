#!/usr/bin/env node
import { InputError } from '@bellwether/core-math';
import { CommanderError } from 'commander';
import { withFlags } from './output/diagnostics.js';
import { createProgram } from './program.js';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

function report(error: unknown): number {
  // Commander has already printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  process.stderr.write(`error: ${error instanceof Error ? withFlags(error) : String(error)}\n`);
  return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
}

// A reader such as `head` may leave early, and that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? 0 : report(error));
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
