import { type Check, is } from '@bellwether/core-math';

/** For plain maths, which gives NaN for NaN as `Math` does. */
export const anyNumber: Check = is.numberThat('a number', () => true);

/** Infinity is allowed. */
export const number: Check = is.numberThat('a number', (value) => !Number.isNaN(value));

const listOfNumbers = is.listOf(anyNumber);

/** A typed array can hold nothing else, so it costs nothing to check. */
export const numbers: Check = (value, name) => {
  if (!ArrayBuffer.isView(value)) listOfNumbers(value, name);
};

export const right: Check = is.oneOf('call', 'put');
