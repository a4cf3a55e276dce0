import { expect, test } from 'vitest';
import { createProgram } from '../src/program.js';

test.each(['price', 'risk', 'serve', 'backtest'])("%s's help leaves the rare flags till last", (name) => {
  const help = createProgram()
    .commands.find((command) => command.name() === name)
    .helpInformation();
  const places = ['--bars', '--market', '--rate', '--imitator', '--timezone'].map((flag) =>
    help.indexOf(`\n  ${flag} `),
  );
  expect(places[0]).toBeGreaterThan(0);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
