/** Every name on the broker carries the version of the format that brought it, so a later one can live beside it. */
export const BAR_STREAM = 'bellwether_v1_bars';
export const DIRECTORY_BUCKET = 'bellwether_v1_directory';
export const EVENTS_BUCKET = 'bellwether_v2_events';
export const FORMAT_2_QUOTES_BUCKET = 'bellwether_v2_market_quotes';
export const BAR_SUBJECTS = 'bellwether.v1.bars.*';

/** How JetStream stores a KV bucket. */
export const bucketStream = (bucket: string): string => `KV_${bucket}`;
export const bucketSubject = (bucket: string, key: string): string => `$KV.${bucket}.${key}`;

export const archiveStream = (shelf: string): string => `bellwether_v3_${shelf}`;
export const archiveSubject = (shelf: string, rest: string): string => `bellwether.v3.${shelf}.${rest}`;

/** A symbol as one token of a subject or key. base64url has no dot, star, `>` or space to change its meaning. */
export const tokenOf = (symbol: string): string => Buffer.from(symbol).toString('base64url');

export const symbolOf = (token: string): string => Buffer.from(token, 'base64url').toString();

export const barSubject = (symbol: string): string => BAR_SUBJECTS.replace('*', tokenOf(symbol));

/** Where one tenure of a symbol's owner takes requests. A former owner listens where nobody calls any more. */
export const ownerSubject = (symbol: string, tenure: number): string =>
  `bellwether.v1.owner.${tokenOf(symbol)}.${tenure}`;

/** Each pricer's id, several times a second, and once as it comes back to a broker. */
export const BEATS = 'bellwether.v1.beats';
export const RETURNS = 'bellwether.v1.returns';

export const pricerSubject = (id: string): string => `bellwether.v1.pricer.${id}`;

export const progressSubject = (id: string): string => `bellwether.v1.progress.${id}`;

/** Where a writer gives the sequence number of what it has stored. */
export const storedSubject = (stream: string): string => `bellwether.v1.stored.${stream}`;

export const lotsSubject = (stream: string): string => `bellwether.v1.lots.${stream}`;
