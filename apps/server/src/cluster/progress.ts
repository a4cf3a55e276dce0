import { groupBy } from '@bellwether/core-math';
import { tap, type Observable } from 'rxjs';
import type { Progress } from '../backend.js';
import type { Pricer } from '../pricing/pricer.js';
import type { Broker } from './broker.js';
import { pack, unpack } from './codec.js';
import type { Directory } from './directory.js';
import { progressSubject } from './names.js';
import type { NewestBars } from './newest-bars.js';

/** Well within the ten seconds that Prometheus gives a scrape. */
const TIMEOUT_MS = 2000;

export function reportProgress(broker: Broker, id: string, pricer: Pricer): Observable<unknown> {
  return broker
    .messages(progressSubject(id))
    .pipe(tap((request) => request.respond(pack(pricer.progress()))));
}

/** Every symbol's, from one request to each pricer. A symbol that no pricer answers for is behind. */
export async function gatherProgress(
  broker: Broker,
  directory: Directory,
  newest: NewestBars,
): Promise<Progress[]> {
  async function reportOf(pricer: string): Promise<Progress[]> {
    const { data } = await broker.connection.request(progressSubject(pricer), undefined, {
      timeout: TIMEOUT_MS,
    });
    return unpack(data) as Progress[];
  }

  const shares = groupBy([...directory.listings.keys()], (symbol) => directory.owners.get(symbol)?.pricer);
  const gathered = [...shares].map(async ([pricer, symbols]) => {
    const report = pricer ? await reportOf(pricer).catch(() => []) : [];
    const reported = new Map(report.map((progress) => [progress.symbol, progress]));
    return symbols.map((symbol): Progress => {
      const { isWarming = false, isBehind = true, barsEnd } = reported.get(symbol) ?? {};
      return {
        symbol,
        barsEnd: newest.barsEnd(symbol) ?? barsEnd,
        isWarming,
        isBehind: isBehind || !newest.isInTouch,
      };
    });
  });
  return (await Promise.all(gathered)).flat();
}
