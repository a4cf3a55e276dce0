import type { Bar } from '@bellwether/market';

/**
 * The principal investor's decision in one bar (the paper's d): the money that flowed in or out, taken as
 * volume × high × (high − open) / (high − low) with the sign of close − open. A halted bar has no range and gives 0.
 */
export function decision({ open, high, low, close, volume }: Bar): number {
  if (high === low || close === open || high === open) return 0;
  return (Math.sign(close - open) * volume * high * (high - open)) / (high - low);
}
