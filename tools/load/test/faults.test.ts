import { needProgram } from '@bellwether/testing';
import { expect, test } from 'vitest';
import { faultRun } from '../src/faults/fault-run.js';
import { countBackwards, longestLiveBehind, longestWait } from '../src/faults/hearing.js';

// Nine processes keep time with each other here, so Nx runs this project's tests alone, a file at a time.
test('a cluster outlives a frozen broker and a frozen pricer, and never poses as live', async (context) => {
  const faults = [
    { harm: 'freeze', victim: 'leader', index: 0 },
    { harm: 'freeze', victim: 'pricer', index: 0 },
  ];
  const figures = await faultRun(faults, needProgram(context, 'nats-server'));
  expect(figures).toMatchObject({ lost: 0, chainsBackInTime: 0, equalsPrice: true });
  // The frozen pricer keeps its symbols for six seconds. A busy machine may hold up the gateway or this process.
  expect(figures.longestLiveBehindMs).toBeLessThan(3000 + figures.longestStallMs);
});

test('the run would see a wait, a step back and a chain that poses as live', () => {
  const heard = [
    { at: 0, barEnd: 1, status: 'live' },
    { at: 50, barEnd: 1, status: 'stale' },
    { at: 60, barEnd: 3, status: 'stale' },
    { at: 70, barEnd: 2, status: 'live' },
    { at: 75, barEnd: 3, status: 'live' },
  ];
  const acknowledged = [
    { at: 0, barEnd: 1 },
    { at: 10, barEnd: 2 },
    { at: 55, barEnd: 3 },
  ];
  expect(countBackwards(heard)).toBe(1);
  expect(longestWait(heard, { from: 5, to: 80 })).toBe(65);
  expect(longestWait(heard, { from: 5, to: 200 })).toBe(125);
  expect(longestLiveBehind(heard, acknowledged, [])).toBe(40);
  expect(longestLiveBehind(heard, acknowledged, [{ from: 5, to: 45 }])).toBe(20);
});
