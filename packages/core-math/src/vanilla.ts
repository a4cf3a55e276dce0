import { type EuropeanOption, blackScholes } from './black-scholes.js';
import { impliedVolatility } from './implied-volatility.js';

/** A call or put on a stock that may pay cash. Volatility is that of the stock less those dividends (escrowed). */
export interface VanillaOption extends EuropeanOption {
  readonly exercise: 'european' | 'american';
  /** In order, from now to expiry. An American holder may exercise just before each. */
  readonly cashDividends: readonly { readonly years: number; readonly amount: number }[];
}

interface Value {
  readonly price: number;
  readonly delta: number;
}

/** With these the premium is within about 2% of its limit, in some 10 microseconds. */
const STEPS = 64;
const NODES_EACH_SIDE = 20;
const MAX_ITERATIONS = 40;
const MAX_DEVIATION = 6;
/** Prices that differ by this share of spot are the same. */
const TOLERANCE = 1e-9;

function escrowed(option: VanillaOption): EuropeanOption {
  const { right, strike, years, rate = 0, dividend = 0 } = option;
  let { spot } = option;
  for (const paid of option.cashDividends) spot -= paid.amount * Math.exp((dividend - rate) * paid.years);
  return { right, spot, strike, years, rate, dividend };
}

function mayExerciseEarly({
  exercise,
  right,
  years,
  rate = 0,
  dividend = 0,
  cashDividends,
}: VanillaOption): boolean {
  if (exercise === 'european' || years <= 0) return false;
  return right === 'call' ? rate < 0 || dividend > 0 || cashDividends.length > 0 : rate > 0 || dividend < 0;
}

/**
 * American less European on one trinomial lattice, so that most of the lattice's error cancels. Nodes are fixed
 * multiples of the forward, and values are in today's money. The outermost keep their value, as a straight line does.
 * Undefined where the holder exercises now.
 */
function exercisePremium(option: VanillaOption, vol: number): Value | undefined {
  const { spot, strike, years, rate = 0, dividend = 0, cashDividends } = option;
  const sign = option.right === 'call' ? 1 : -1;
  const risky = escrowed(option).spot;
  const up = Math.exp(Math.min(vol * Math.sqrt(years), MAX_DEVIATION) * Math.sqrt(3 / STEPS));
  const stocks = [risky * up ** -NODES_EACH_SIDE];
  for (let node = 0; node < 2 * NODES_EACH_SIDE; node++) stocks.push(stocks[node] * up);
  const [lastShares, lastCash] = [Math.exp(-dividend * years), strike * Math.exp(-rate * years)];
  const european = stocks.map((stock) => Math.max(sign * (stock * lastShares - lastCash), 0));
  const american = [...european];
  let escrow = 0;

  function allowExercise(time: number): void {
    const shares = sign * Math.exp(-dividend * time);
    const cash = shares * escrow - sign * strike * Math.exp(-rate * time);
    for (let node = 0; node < stocks.length; node++) {
      const payoff = shares * stocks[node] + cash;
      if (payoff > american[node]) american[node] = payoff;
    }
  }

  let time = years;
  for (let next = cashDividends.length - 1; next >= -1; next--) {
    const until = next < 0 ? 0 : cashDividends[next].years;
    const steps = Math.ceil(((time - until) / years) * STEPS);
    const rise = ((time - until) / years / steps) * (STEPS / 3 / (1 + up));
    for (let step = steps - 1; step >= 0; step--) {
      stepBack(european, rise, rise * up);
      stepBack(american, rise, rise * up);
      allowExercise(until + ((time - until) * step) / steps);
    }
    time = until;
    if (next >= 0) escrow += cashDividends[next].amount * Math.exp((dividend - rate) * time);
    allowExercise(time);
  }

  const premium = (node: number): number =>
    american[NODES_EACH_SIDE + node] - european[NODES_EACH_SIDE + node];
  const isExercised = american[NODES_EACH_SIDE] <= sign * (spot - strike) + TOLERANCE * spot;
  if (isExercised) return undefined;
  return { price: premium(0), delta: up > 1 ? (premium(1) - premium(-1)) / (risky * (up - 1 / up)) : 0 };
}

function stepBack(values: number[], rise: number, fall: number): void {
  let below = values[0];
  for (let node = 1; node < values.length - 1; node++) {
    const here = values[node];
    values[node] = here + rise * (values[node + 1] - here) + fall * (below - here);
    below = here;
  }
}

/** Black-Scholes on a contract's real terms. */
export function vanillaValue(option: VanillaOption, vol: number): Value {
  const european = blackScholes({ ...escrowed(option), vol });
  if (!mayExerciseEarly(option)) return european;
  const premium = exercisePremium(option, vol);
  const sign = option.right === 'call' ? 1 : -1;
  const payoff = sign * (option.spot - option.strike);
  if (!premium || european.price + premium.price < payoff) return { price: Math.max(payoff, 0), delta: sign };
  const price = european.price + premium.price;
  const most = Math.max(Math.exp(-(option.dividend ?? 0) * option.years), 1);
  return { price, delta: sign * Math.min(Math.max(sign * (european.delta + premium.delta), 0), most) };
}

/** Per unit of volatility. */
export function vanillaVega(option: VanillaOption, vol: number): number {
  if (!mayExerciseEarly(option)) return blackScholes({ ...escrowed(option), vol }).vega;
  const change = vanillaValue(option, 1.01 * vol).price - vanillaValue(option, 0.99 * vol).price;
  return Math.max(change / (0.02 * vol), 0);
}

/** The volatility at which `vanillaValue` gives `price`, or null if there is none. */
export function vanillaVolatility(option: VanillaOption, price: number): number | null {
  const asEuropean = impliedVolatility({ ...escrowed(option), price });
  if (!mayExerciseEarly(option)) return asEuropean;
  const tolerance = TOLERANCE * option.spot;
  if (price <= vanillaValue(option, 0).price + tolerance) return null;

  // The secant method, from above. A step that leaves the bracket is a bisection.
  let [below, above] = [0, asEuropean ?? MAX_DEVIATION / Math.sqrt(option.years)];
  let vol = above;
  let miss = vanillaValue(option, vol).price - price;
  if (asEuropean === null && miss < 0) return null;
  if (miss < 0) above *= 2;
  let slope = blackScholes({ ...escrowed(option), vol }).vega;
  for (let iteration = 0; iteration < MAX_ITERATIONS && Math.abs(miss) > tolerance; iteration++) {
    if (miss < 0) below = vol;
    else above = vol;
    const secant = vol - miss / slope;
    const next = secant > below && secant < above ? secant : (below + above) / 2;
    const nextMiss = vanillaValue(option, next).price - price;
    slope = (nextMiss - miss) / (next - vol);
    [vol, miss] = [next, nextMiss];
  }
  return vol;
}
