import type { History } from '@bellwether/forecast';
import type { Calendar } from '@bellwether/market';
import type { Settings } from './settings.js';

/** What is known of a symbol before anything is fitted. A `Model` is one. */
export interface Underlying {
  readonly symbol: string;
  readonly calendar: Calendar;
  readonly settings: Settings;
  /** @internal */
  readonly history: History;
}
