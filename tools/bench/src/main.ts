// Prints the figures of docs/performance.md. Run it on a machine that is doing nothing else.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Outlook, createScenarios, observe, quoteChain, toQuotes } from '@bellwether/engine';
import { type Option, learnExpiries } from '@bellwether/rl-pricer';
import { of } from 'rxjs';
import { racesAgainst } from './against.js';
import { oneUnderlying, twentyUnderlyings } from './book.js';
import { americanChain } from './american.js';
import { marketQuotes } from './market.js';
import { numpyCall, quantLibCall } from './peers.js';
import { manySymbols, oneSymbol } from './server.js';
import { type Timing, show, time, times } from './timing.js';
import { EXPIRY, NOW, STEPS, beforeBar, calls, givenPaths } from './work.js';

function againstPeers(): void {
  console.log(`On 4,000 lognormal paths of ${STEPS} steps`);
  const paths = givenPaths(4000);
  const price = (options: readonly Option[]): unknown => learnExpiries(paths)[0].price(options);
  const [quote] = learnExpiries(paths)[0].price(calls(1));
  const accuracy = ({ price, standardError }: { price: number; standardError: number }): string =>
    `${price.toFixed(4)} ± ${standardError.toFixed(4)}`;

  const numpy = numpyCall(paths);
  show('NumPy, one call', numpy, accuracy(numpy));
  const one = time(() => price(calls(1)));
  show('Bellwether, one call', one, accuracy(quote));
  const hundred = time(() => price(calls(100)));
  show(
    'Bellwether, 100 calls',
    hundred,
    `${times(hundred.medianMs / numpy.medianMs)} NumPy's one, ${times(hundred.medianMs / one.medianMs)} our one`,
  );
  const expirySteps = [154, 231, 308, 385, 462];
  show(
    'Bellwether, 20 calls at each of 5 expiries',
    time(() => learnExpiries(paths, { expirySteps }).map((expiry) => expiry.price(calls(20)))),
  );

  const whole = time(() => learnExpiries(givenPaths(4000))[0].price(calls(1)), 9);
  show('Bellwether, one call, making the paths too', whole);
  const quantLib = quantLibCall(20_000);
  const neededMs = quantLib.medianMs * (quantLib.standardError / quote.standardError) ** 2;
  show('QuantLib, 20,000 antithetic pairs', quantLib, accuracy(quantLib));
  console.log(
    `  By 1 / sqrt(n), QuantLib needs ${(neededMs / 1000).toFixed(0)} s for our error: ${times(neededMs / whole.medianMs)} our time`,
  );
}

function stages(): void {
  console.log('Stages of a bar on the demo market');
  const late = beforeBar({ time: NOW + 5 * 3_600_000 });
  show(
    'refit the running episode, at 15:00',
    time(() => observe(late.model, [late.bar])),
  );

  const { model: before, bar } = beforeBar();
  const model = observe(before, [bar]);
  const { fit } = model;
  if (!fit) throw new Error('The demo history is too short');
  const expiry = Date.parse(EXPIRY);
  show(
    'scenarios, and copying them out as doubles',
    time(() => createScenarios(model, fit).sample(4000, expiry)),
  );
  show(
    'scenarios and regression, as run live',
    time(() => createScenarios(model, fit).expiry(expiry)),
  );
  const request = {
    expiries: [EXPIRY],
    strikes: calls(100, fit.spot).map(({ strike }) => strike),
    rights: ['call'] as const,
  };
  show(
    'chain of 100 calls, once learned',
    time(() => quoteChain(model, request)),
  );
  let ticks = 0;
  const ticked = (): Outlook => ({
    model,
    tick: { time: NOW + ++ticks, price: fit.spot * (1 + Math.sin(ticks) / 1000) },
  });
  show(
    'the same at a tick',
    time(() => of(ticked()).pipe(toQuotes(request)).subscribe(), 200),
  );
}

async function marketAndBook(): Promise<void> {
  const { quotes, expiries, ...timing } = await marketQuotes();
  show(`read and fit ${quotes} market quotes`, timing, `${expiries} expiries`);
  show('risk of 200 American positions, at a tick', oneUnderlying());
  show('the same on 20 underlyings, at a tick of each', twentyUnderlyings(), '10 a second needs 100 ms');
}

function scaling(): void {
  console.log('Bar to 100 calls, each in a fresh process');
  const sizes = {
    '4,000 paths, 25 sessions of history': {},
    '40,000 paths': { paths: 40_000 },
    '250 sessions of history': { historyDays: 365 },
    'expiry in one year': { expiry: '2027-02-02' },
    'expiry in two years': { expiry: '2028-02-02' },
  };
  for (const [what, size] of Object.entries(sizes)) {
    const output = execFileSync(
      process.execPath,
      [...process.execArgv, 'tools/bench/src/scaling.ts', JSON.stringify(size)],
      { encoding: 'utf8' },
    );
    const result = JSON.parse(output) as Timing & { peakMegabytes: number };
    show(what, result, `peak ${result.peakMegabytes.toFixed(0)} MB`);
  }
}

const { values: flags } = parseArgs({
  options: {
    against: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    only: { type: 'string', multiple: true },
  },
});
const rounds = Number(flags.rounds);
if (!(Number.isInteger(rounds) && rounds > 0))
  throw new Error(`--rounds must be 1 or more, not ${flags.rounds}`);
if (flags.against !== undefined && !statSync(flags.against, { throwIfNoEntry: false })?.isFile())
  throw new Error(`--against must name another build's dist/bellwether.js, and ${flags.against} is no file`);

const SECTIONS: Record<string, () => unknown> = {
  peers: againstPeers,
  american: americanChain,
  stages,
  market: marketAndBook,
  growth: scaling,
  server: () => oneSymbol(rounds),
  symbols: manySymbols,
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}. Medians, with quartiles.`);
const sections = flags.against === undefined ? SECTIONS : racesAgainst(resolve(flags.against), rounds);
const wanted = Object.entries(sections).filter(([name]) => flags.only?.includes(name) ?? true);
if (wanted.length === 0) throw new Error(`--only must be one of: ${Object.keys(sections).join(', ')}`);
for (const [, run] of wanted) await run();
