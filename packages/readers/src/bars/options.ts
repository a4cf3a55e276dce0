import type { Calendar } from '@bellwether/market';
import type { Conventions } from '../tables/conventions.js';

/** Which edge of its bar a time names. */
export type Stamp = 'start' | 'end';

/** All but the calendar are inferred where the file shows them.  */
export interface ReadBarsOptions extends Conventions {
  readonly calendar: Calendar;
  /** The symbol to take from a file that names its symbols. */
  readonly symbol?: string;
  /** The zone of times without an offset: an IANA name, UTC+2, or America/New_York+7. */
  readonly timezone?: string;
  readonly stamp?: Stamp;
  /** A name for each column, in place of any header. Columns with other names than the usual ones are ignored. */
  readonly columns?: readonly string[];
  /** Drop rows that cannot be read or cannot be real, with a warning, rather than refuse the file. */
  readonly skipBadRows?: boolean;
  readonly signal?: AbortSignal;
}
