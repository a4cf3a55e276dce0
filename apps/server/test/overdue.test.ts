import { ProtocolError } from '@bellwether/protocol';
import { TestScheduler } from 'rxjs/testing';
import { expect, test } from 'vitest';
import { markOverdue } from '../src/overdue.js';

const fault = new ProtocolError('unavailable', 'No pricer answers.');
const values = {
  a: { revision: 1 },
  b: { revision: 2 },
  c: { revision: 3 },
  A: { revision: 1, isBehind: true },
  B: { revision: 2, isBehind: true },
  f: fault,
};

test.for([
  ['an answer in time is never marked', 'a-b--', '----2', 't', 'a-b'],
  ['a late one has the last repeated', 'a---b', '--2', 't', 'a-A-b'],
  ['one that is itself overtaken comes marked', 'a---bc', '-23', 't', 'aA--Bc'],
  ['so is any while the bars are not known', 'a --- b', '-', 't-f---t', 'a-A-B-b'],
  ['a fault is not followed by the answer before it', 'af', '-- 2', 't--f', 'af'],
])('%s', ([, updates, dues, informed, expected]) => {
  new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted)).run(({ cold, expectObservable }) => {
    const mark = markOverdue(
      { topic: 'quotes' },
      cold(dues, { 2: 2, 3: 3 }),
      cold(informed, { t: true, f: false }),
    );
    expectObservable(cold(updates, values).pipe(mark)).toBe(expected, values);
  });
});
