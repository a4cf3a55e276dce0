// The inner loops of a trinomial lattice. A node is one vector: its European value, then its American.

/** Memory from here on is the caller's. */
export const heapBase: usize = __heap_base;

export const NODES_EACH_SIDE: i32 = 18;
const NODES: i32 = 2 * NODES_EACH_SIDE + 1;

const VALUES = memory.data(16 * NODES, 16);
/** Each node's stock price, in the American's lane, beside 0. */
const STOCKS = memory.data(16 * NODES, 16);

/** Sets the nodes a factor `up` apart from the `lowest`, and values each at the payoff `shares` × stock + `cash`. */
export function placeNodes(lowest: f64, up: f64, shares: f64, cash: f64): void {
  let stock = lowest;
  for (let at: usize = 0; at < usize(16 * NODES); at += 16) {
    store<f64>(STOCKS + at, stock, 8);
    v128.store(VALUES + at, f64x2.splat(max(shares * stock + cash, 0)));
    stock *= up;
  }
}

/** Raises an American value to the payoff. The European's lane of `cash` is minus infinity. */
function exercised(values: v128, at: usize, shares: v128, cash: v128): v128 {
  return f64x2.pmax(values, f64x2.add(f64x2.mul(shares, v128.load(at, STOCKS)), cash));
}

function exerciseEvery(nodes: i32, shares: v128, cash: v128): void {
  for (let at: usize = 0; at < usize(16 * NODES); at += 16 * nodes)
    v128.store(at, exercised(v128.load(at, VALUES), at, shares, cash), VALUES);
}

/**
 * Allows exercise at the end of a period, and steps back to its start, with exercise `atEveryStep` or not. The payoff is
 * `shares` × (stock + `escrow`) + `cash`, and at each step those two grow by `payout` and `interest`.
 * `stepsLeft` counts back to today, and bounds the nodes that can still be reached.
 */
export function stepBack(
  steps: i32,
  stepsLeft: i32,
  atEveryStep: bool,
  rise: f64,
  fall: f64,
  shares: f64,
  cash: f64,
  escrow: f64,
  payout: f64,
  interest: f64,
): void {
  const rises = f64x2.splat(rise);
  const falls = f64x2.splat(fall);
  const stays = f64x2.splat(1 - rise - fall);
  const never = f64x2.splat(-Infinity);
  exerciseEvery(1, f64x2.splat(shares), f64x2.replace_lane(never, 1, cash + shares * escrow));
  for (let done = 0; done < steps; done++) {
    shares *= payout;
    cash *= interest;
    const held = f64x2.splat(shares);
    const paid = atEveryStep ? f64x2.replace_lane(never, 1, cash + shares * escrow) : never;
    const reach = min(stepsLeft - done, NODES_EACH_SIDE - 1);
    const first: usize = 16 * (NODES_EACH_SIDE - reach);
    const last: usize = 16 * (NODES_EACH_SIDE + reach);
    let below = v128.load(first - 16, VALUES);
    let here = v128.load(first, VALUES);
    for (let at = first; at <= last; at += 16) {
      const above = v128.load(at, VALUES + 16);
      const holding = f64x2.add(
        f64x2.add(f64x2.mul(falls, below), f64x2.mul(stays, here)),
        f64x2.mul(rises, above),
      );
      v128.store(at, exercised(holding, at, held, paid), VALUES);
      below = here;
      here = above;
    }
    // The two outermost nodes keep their value, as a straight line does, unless exercise pays more.
    exerciseEvery(NODES - 1, held, paid);
  }
}

/** `node` counts from the middle. */
export function american(node: i32): f64 {
  return load<f64>(VALUES + 16 * (NODES_EACH_SIDE + node), 8);
}

export function european(node: i32): f64 {
  return load<f64>(VALUES + 16 * (NODES_EACH_SIDE + node));
}
