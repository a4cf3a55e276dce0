// Prints three chains from a running server. Start one with `npm start`.
// Outside a checkout it needs `npm install rxjs@7 ws`.
import { connect } from 'bellwether/client';
import { filter, finalize, take } from 'rxjs';
import { WebSocket } from 'ws'; // Browsers and Node 22 have their own.

const [url = 'http://127.0.0.1:8080', symbol = 'DEMO'] = process.argv.slice(2);
const client = connect({ url, token: process.env.BELLWETHER_TOKEN, WebSocket });

client
  .quotes({ symbol, rights: ['call'] })
  .pipe(
    filter(({ quotes }) => quotes.length > 0),
    take(3),
    finalize(() => client.close()),
  )
  .subscribe(({ time, status, quotes: [{ strike, expiry, price }] }) => {
    console.log(`${time} ${status}: the ${strike} call to ${expiry} is ${price.toFixed(2)}`);
  });
