import { createModel, observe, quoteChain, toOutlooks } from '@bellwether/engine';
import { calendar, LocalBroker, needProgram, scratchFolder } from '@bellwether/testing';
import { of } from 'rxjs';
import { afterAll } from 'vitest';

/** The settings of `SMALL_MODEL`. */
export const settings = { paths: 100, episodes: 1 };

export const modelOf = (symbol, bars) => observe(createModel({ symbol, calendar, settings }), bars);

/** A value as it looks after the wire. */
export const asJson = (value) => JSON.parse(JSON.stringify(value));

/** What the engine gives in one batch, with no server. */
export const expectedChain = (symbol, bars, request = {}) =>
  asJson(quoteChain(modelOf(symbol, bars), request));

/** The pipeline's outlook after one batch of inputs, as some operator or other makes of it. */
export function expectedOf(symbol, inputs, lastStage) {
  let value;
  of(inputs)
    .pipe(toOutlooks({ symbol, calendar, settings }), lastStage)
    .subscribe((each) => (value = each));
  return asJson(value);
}

export function outlookOn(symbol, inputs) {
  let outlook;
  of(inputs)
    .pipe(toOutlooks({ symbol, calendar, settings }))
    .subscribe((each) => (outlook = each));
  return outlook;
}

/** A scope that lasts for the whole file, for a server that its tests share. */
export function fileScope() {
  const cleanUps = [];
  afterAll(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
  });
  return { onTestFinished: (cleanUp) => void cleanUps.unshift(cleanUp) };
}

/** The flags that give a server somewhere to keep what it is sent, for each of the two forms. */
export const STORES = {
  'one process': async (context, folder = scratchFolder(context)) => ['--data-dir', folder],
  'a cluster': async (context, folder) => {
    const broker = await new LocalBroker(context, needProgram(context, 'nats-server'), [], folder).start();
    return ['--nats', broker.url];
  },
};

export const scaled = (bar, factor) => ({
  ...bar,
  ...Object.fromEntries(['open', 'high', 'low', 'close'].map((price) => [price, bar[price] * factor])),
});
