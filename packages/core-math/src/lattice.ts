import {
  TOLERANCE,
  type VanillaOption,
  type VanillaValue,
  carryFavoursExercise,
  periodsOf,
  riskyPart,
  signOf,
} from './vanilla-terms.js';

/** With these the premium comes out up to about 3% low, in a few microseconds. */
const STEPS = 64;
const NODES_EACH_SIDE = 18;
const NODES = 2 * NODES_EACH_SIDE + 1;
export const MAX_DEVIATION = 6;

/** Where each row starts in the one array. The outermost nodes keep their value, as a straight line does. */
const [STOCKS, EUROPEAN, AMERICAN] = [0, NODES, 2 * NODES];

function stepBack(rows: number[], rise: number, fall: number): void {
  const stay = 1 - rise - fall;
  let europeanBelow = rows[EUROPEAN];
  let americanBelow = rows[AMERICAN];
  let european = rows[EUROPEAN + 1];
  let american = rows[AMERICAN + 1];
  for (let node = 1; node < NODES - 1; node++) {
    const europeanAbove = rows[EUROPEAN + node + 1];
    const americanAbove = rows[AMERICAN + node + 1];
    rows[EUROPEAN + node] = fall * europeanBelow + stay * european + rise * europeanAbove;
    rows[AMERICAN + node] = fall * americanBelow + stay * american + rise * americanAbove;
    europeanBelow = european;
    americanBelow = american;
    european = europeanAbove;
    american = americanAbove;
  }
}

/** Raises a row to the payoff `shares` × stock + `cash`, from the deep end for as long as that is in the money. */
function allowExercise(rows: number[], row: number, shares: number, cash: number): void {
  const way = shares > 0 ? -1 : 1;
  for (let node = shares > 0 ? NODES - 1 : 0; node >= 0 && node < NODES; node += way) {
    const payoff = shares * rows[STOCKS + node] + cash;
    if (payoff <= 0) return;
    if (payoff > rows[row + node]) rows[row + node] = payoff;
  }
}

/**
 * American less European on one trinomial lattice, so that most of the lattice's error cancels. Nodes are fixed
 * multiples of the forward, and values are in today's money. Undefined where American is worth no more than `floor`.
 */
export function exercisePremium(option: VanillaOption, vol: number, floor: number): VanillaValue | undefined {
  const { spot, strike, years, rate = 0, dividend = 0 } = option;
  const sign = signOf(option);
  const risky = riskyPart(option);
  const up = Math.exp(Math.min(vol * Math.sqrt(years), MAX_DEVIATION) * Math.sqrt(3 / STEPS));
  // A typed array would take as long to allocate and free as the lattice does to run.
  const rows = new Array<number>(3 * NODES).fill(0);
  rows[STOCKS] = risky * up ** -NODES_EACH_SIDE;
  for (let node = 1; node < NODES; node++) rows[STOCKS + node] = rows[STOCKS + node - 1] * up;

  let shares = sign * Math.exp(-dividend * years);
  let cash = -sign * strike * Math.exp(-rate * years);
  allowExercise(rows, EUROPEAN, shares, cash);
  const atEveryStep = carryFavoursExercise(option);
  for (const { from, to, escrow } of periodsOf(option)) {
    allowExercise(rows, AMERICAN, shares, cash + shares * escrow);
    const steps = Math.ceil(((to - from) / years) * STEPS);
    const step = (to - from) / steps;
    const rise = (step / years) * (STEPS / 3 / (1 + up));
    const [payout, interest] = [Math.exp(dividend * step), Math.exp(rate * step)];
    for (let left = steps - 1; left >= 0; left--) {
      stepBack(rows, rise, rise * up);
      shares *= payout;
      cash *= interest;
      if (atEveryStep || left === 0) allowExercise(rows, AMERICAN, shares, cash + shares * escrow);
    }
  }

  if (rows[AMERICAN + NODES_EACH_SIDE] <= floor + TOLERANCE * spot) return undefined;
  const premium = (node: number): number =>
    rows[AMERICAN + NODES_EACH_SIDE + node] - rows[EUROPEAN + NODES_EACH_SIDE + node];
  return { price: premium(0), delta: up > 1 ? (premium(1) - premium(-1)) / (risky * (up - 1 / up)) : 0 };
}
