import { createModel, observe, quoteChain } from '@bellwether/engine';
import { calendar } from '@bellwether/load';
import { afterAll } from 'vitest';

/** The settings of `SMALL_MODEL`. */
export const settings = { paths: 100, episodes: 1 };

export const modelOf = (symbol, bars) => observe(createModel({ symbol, calendar, settings }), bars);

/** A value as it looks after the wire. */
export const asJson = (value) => JSON.parse(JSON.stringify(value));

/** What the engine gives in one batch, with no server. */
export const expectedChain = (symbol, bars, request = {}) =>
  asJson(quoteChain(modelOf(symbol, bars), request));

/** A scope that lasts for the whole file, for a server that its tests share. */
export function fileScope() {
  const cleanUps = [];
  afterAll(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
  });
  return { onTestFinished: (cleanUp) => void cleanUps.unshift(cleanUp) };
}

export const scaled = (bar, factor) => ({
  ...bar,
  ...Object.fromEntries(['open', 'high', 'low', 'close'].map((price) => [price, bar[price] * factor])),
});
