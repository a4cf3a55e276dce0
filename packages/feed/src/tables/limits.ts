/** What the reader takes on. Sizes count after decompression, so a small gzip cannot hide a huge file. */
export const FILE_LIMITS = {
  bytes: 2 ** 30,
  lines: 30_000_000,
  lineLength: 2 ** 16,
  /** A JSON value that is parsed whole: anything but JSON Lines and a top-level array, which are streamed. */
  jsonValueLength: 2 ** 26,
  /** Rows of the chosen symbol. Ten years of one-minute bars round the clock are 5.3 million. */
  rows: 6_000_000,
} as const;
