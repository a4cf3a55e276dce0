import { type BookPart, type Outlook, bookCombiner, bookPart, riskOf } from '@bellwether/engine';
import { type Position, formatOptionSymbol } from '@bellwether/market';
import { closes, running } from './market.js';
import { type Timing, time } from './timing.js';
import { NOW } from './work.js';

const TICKS = 25;
/** They make no difference to a tick, and twenty symbols are slow to fit. */
const FEW_EPISODES = 2;

/** Calls and puts over five expiries, half a dollar apart on a stock at 120. */
function optionsOn(root: string, spot: number, count: number): Position[] {
  const each = count / 5;
  return closes(5).flatMap(({ date }) =>
    Array.from({ length: each }, (_, index) => ({
      symbol: formatOptionSymbol({
        root,
        expiry: date,
        strike: Number((spot * (1 + ((index >> 1) - each / 4) / 240)).toFixed(2)),
        right: index % 2 === 0 ? 'call' : 'put',
      }),
      quantity: (index % 3) - 1 || 2,
    })),
  );
}

function ticking(symbol: string, episodes?: number): { spot: number; tick: () => Outlook } {
  const { spot, feed } = running(symbol, episodes);
  let ticks = 0;
  return {
    spot,
    tick: () => feed({ ticks: [{ time: NOW + 100 * ++ticks, price: spot * (1 + 1e-5 * ticks) }] }),
  };
}

export function oneUnderlying(): Timing {
  const { spot, tick } = ticking('DEMO');
  const positions = optionsOn('DEMO', spot, 200);
  return time(() => riskOf(tick(), positions), TICKS);
}

/** All that pricers and a gateway do when every underlying ticks, JSON included, on one thread. */
export function twentyUnderlyings(): Timing {
  const symbols = Array.from({ length: 20 }, (_, index) => {
    const symbol = `DEMO${String.fromCharCode(65 + index)}`;
    const { spot, tick } = ticking(symbol, FEW_EPISODES);
    return { tick, positions: optionsOn(symbol, spot, 10) };
  });
  const combine = bookCombiner({});
  return time(() => {
    const sent = symbols.map(({ tick, positions }) =>
      JSON.stringify(bookPart(tick(), { positions, cost: 2 })),
    );
    return JSON.stringify(combine(sent.map((json) => JSON.parse(json) as BookPart)));
  }, TICKS);
}
