import { expect, test } from 'vitest';
import { newDiagnostics, warning } from '../src/index.js';

test('a diagnostic is news if its code, its symbol or its count is, and not if only its figures are', () => {
  const told = [
    warning('thin', '3 sessions'),
    warning('split', 'in May'),
    warning('pin', 'pin', { symbol: 'A' }),
  ];
  const added = [warning('split', 'in June'), warning('pin', 'pin', { symbol: 'B' })];
  expect(newDiagnostics(told, [warning('thin', '4 sessions'), ...told.slice(1), ...added])).toEqual(added);
});
