import { expect, test } from 'vitest';
import { createSplineBasis } from '../src/index.js';

const basis = createSplineBasis([0, 1, 1.5, 4, 7]);

function allSplines(x, derivative) {
  const four = new Float64Array(4);
  const row = new Float64Array(basis.size);
  const first = basis.evaluate(x, four, 0, derivative);
  row.set(four, first);
  return [...row];
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

// From scipy.interpolate.BSpline.
test.each([
  [0.4, 0, [0.216, 0.5351111111111111, 0.23822222222222222, 0.010666666666666668, 0.0, 0.0, 0.0]],
  [
    2.2,
    0,
    [0.0, 0.0, 0.19439999999999996, 0.6634909090909091, 0.1375735537190083, 0.0045355371900826485, 0.0],
  ],
  [7, 0, [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]],
  [
    2.2,
    1,
    [0.0, 0.0, -0.32399999999999995, 0.05781818181818171, 0.2467438016528926, 0.019438016528925628, 0.0],
  ],
  [1.2, 2, [0.0, 1.6000000000000003, -2.0000000000000004, 0.26666666666666683, 0.1333333333333333, 0.0, 0.0]],
])('at %f, derivative %i equals SciPy', (x, derivative, expected) => {
  expect(allSplines(x, derivative)).toEqual(closeTo(expected));
});

test('past the last knot, splines go on as straight lines', () => {
  const slopes = allSplines(7, 1);
  expect(allSplines(9, 0)).toEqual(closeTo(allSplines(7, 0).map((value, i) => value + 2 * slopes[i])));
  expect(allSplines(9, 2)).toEqual(Array(basis.size).fill(0));
});

test('knots that do not rise are refused by index', () => {
  expect(() => createSplineBasis([0, 1, 1])).toThrow('knot 2 is 1 after 1');
  expect(() => createSplineBasis([0])).toThrow('at least 2');
});
