// Feeds an Observable of bars to the engine. Any source will do; this one is synthetic.
// Outside a checkout it needs `npm install rxjs@7`.
import { priceBars } from 'bellwether/engine';
import { createCalendar, demoBars } from 'bellwether/feed';
import { interval, map, startWith, take } from 'rxjs';

const calendar = createCalendar('nyse');
const market = demoBars({ symbol: 'DEMO', calendar, from: Date.parse('2026-03-02') });
const history = Array.from({ length: 10 * 78 }, () => market.next().value);
const strike = Math.round(history[history.length - 1].close);

interval(100)
  .pipe(
    take(3),
    map(() => market.next().value),
    // An array is taken in at once, and priced once.
    startWith(history),
    priceBars(
      { symbol: 'DEMO', calendar },
      { expiries: ['2026-03-20'], strikes: [strike], rights: ['call'] },
    ),
  )
  .subscribe(({ time, quotes: [{ price, delta }] }) => {
    console.log(`${time}: the ${strike} call is ${price.toFixed(2)}, delta ${delta.toFixed(2)}`);
  });
