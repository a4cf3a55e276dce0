import { createRandom } from '@bellwether/core-math';
import {
  type BookPart,
  type ReadyOutlook,
  type Risk,
  bookPart,
  createModel,
  observe,
  readyOutlook,
} from '@bellwether/engine';
import { BAR_MS, HOUR_MS, type Position, formatOptionSymbol, formatTime } from '@bellwether/market';
import { type Stock, nyse } from '../data.js';
import { PATHS } from '../trades.js';
import { type Straddle, sellStraddle } from './straddles.js';

const WARM_UP_SESSIONS = 21;
const WEEK = 5;
/** Fitting episodes is most of the work, and they barely move a price. */
const EPISODES = 1;
/** Each holding of stock is worth this much. */
const MONEY = 10_000;
/** For attribution, so that puts may be exercised early. */
const RATE = 0.04;

/** Some positions as they stood at 10:30, and what they then made. */
export interface Held {
  readonly part: BookPart;
  readonly profit: number;
}

/** One symbol at 10:30 on one day. */
export interface SymbolDay {
  readonly time: string;
  /** To 10:30 next session. */
  readonly long: Held;
  readonly short: Held;
  readonly sameDay?: Straddle;
  /** Each fifth day. */
  readonly fiveSessions?: Straddle;
  /** Each fifth day: a random book of options since 10:30 the session before, if that was a quiet day. */
  readonly attribution?: Risk['attribution'];
}

/** Two to six options within two deviations, that expire within ten sessions. Every second book is hedged. */
function randomBook(outlook: ReadyOutlook, closes: readonly number[], isHedged: boolean): Position[] {
  const { model, fit, scenarios } = outlook;
  const random = createRandom(1).split(`${model.symbol} ${fit.time}`);
  const options = Array.from({ length: 2 + random.integer(5) }, () => {
    const expiry = closes[random.integer(closes.length)];
    const move = Math.sqrt(scenarios.variance(fit.time, expiry)) * (4 * random.uniform() - 2);
    const symbol = formatOptionSymbol({
      root: model.symbol,
      expiry: nyse.nextSession(expiry - 1).date,
      strike: Number((fit.spot * Math.exp(move)).toFixed(2)),
      right: random.uniform() < 0.5 ? 'call' : 'put',
    });
    return { symbol, quantity: (1 + random.integer(10)) * (random.uniform() < 0.5 ? -1 : 1) };
  });
  if (!isHedged) return options;
  const [{ sharesToTrade }] = bookPart(outlook, { positions: options }).underlyings;
  return [...options, { symbol: model.symbol, quantity: sharesToTrade }];
}

function quietAttribution(before: ReadyOutlook, after: ReadyOutlook, isHedged: boolean): Risk['attribution'] {
  const { fit, scenarios } = before;
  const { history, settings } = before.model;
  const until = after.fit.time;
  const hasEvent = history.events.some(({ time }) => fit.time <= time && time < until);
  const isFedDay = [fit.time, until].some((time) => settings.fedDays.includes(nyse.nextSession(time).date));
  if (
    hasEvent ||
    isFedDay ||
    Math.log(after.fit.spot / fit.spot) ** 2 > 4 * scenarios.variance(fit.time, until)
  )
    return undefined;
  const closes = [nyse.nextSession(fit.time).close];
  while (closes.length < 2 * WEEK) closes.push(nyse.nextSession(closes[closes.length - 1]).close);
  const positions = randomBook(before, closes, isHedged);
  const model = { ...after.model, settings: { ...after.model.settings, rate: RATE } };
  return bookPart({ model }, { positions, since: formatTime(fit.time) }).underlyings[0].attribution;
}

/** The outlook at 10:30 of each session, after a warm-up. */
function* mornings({ symbol, bars, events }: Stock): Generator<ReadyOutlook> {
  const settings = { paths: PATHS, episodes: EPISODES };
  let model = observe(createModel({ symbol, calendar: nyse, settings }), { events });
  const opens = [...new Set(bars.map(({ time }) => nyse.nextSession(time).open))];
  for (const open of opens.slice(WARM_UP_SESSIONS)) {
    const from = model.time ?? 0;
    model = observe(
      model,
      bars.filter(({ time }) => time >= from && time + BAR_MS <= open + HOUR_MS),
    );
    const outlook = readyOutlook({ model });
    if (outlook) yield outlook;
  }
}

export function symbolDays(stock: Stock): SymbolDay[] {
  const { symbol } = stock;
  const outlooks = [...mornings(stock)];
  return outlooks.slice(0, -1).map((outlook, day) => {
    const next = outlooks[day + 1];
    const { time, spot } = outlook.fit;
    const gain = next.fit.spot + next.fit.today.night.dividend - spot;
    const [long, short] = [MONEY / spot, -MONEY / spot].map((quantity) => ({
      part: bookPart(outlook, { positions: [{ symbol, quantity }] }),
      profit: quantity * gain,
    }));
    const week = outlooks.slice(day, day + WEEK);
    return {
      time: formatTime(time),
      long,
      short,
      sameDay: sellStraddle(stock, [outlook]),
      fiveSessions: day % WEEK === 0 && week.length === WEEK ? sellStraddle(stock, week) : undefined,
      attribution: day % WEEK === 2 ? quietAttribution(outlook, next, day % 2 === 0) : undefined,
    };
  });
}
