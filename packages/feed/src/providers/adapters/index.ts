import type { Market } from '@bellwether/market';
import { alpaca } from './alpaca.js';
import { binance } from './binance.js';
import { deribit } from './deribit.js';
import { massive } from './massive.js';

/** The one list of providers. The flags and the server take theirs from it. */
export const PROVIDERS = {
  alpaca: { adapter: alpaca, market: 'nyse' },
  massive: { adapter: massive, market: 'nyse' },
  polygon: { adapter: massive, market: 'nyse' },
  binance: { adapter: binance, market: 'crypto' },
  deribit: { adapter: deribit, market: 'crypto' },
} as const;

export type ProviderName = keyof typeof PROVIDERS;

export const PROVIDER_NAMES = Object.keys(PROVIDERS) as readonly ProviderName[];

/** The market whose calendar each provider's symbols trade by. */
export const PROVIDER_MARKETS = Object.fromEntries(
  PROVIDER_NAMES.map((name) => [name, PROVIDERS[name].market]),
) as Readonly<Record<ProviderName, Market>>;
