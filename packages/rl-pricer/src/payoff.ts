export type Right = 'call' | 'put';

/** What a European option pays at expiry (the paper's H). */
export function payoff(right: Right, strike: number, spot: number): number {
  return Math.max(right === 'call' ? spot - strike : strike - spot, 0);
}
