import { formatTime } from '@bellwether/market';
import type { PositionList, PositionQuery } from '@bellwether/protocol';
import { readPositions } from '@bellwether/readers';
import { answerCalls } from '../threads/calls.js';

const offered = {
  async read(bytes: Uint8Array, { entryPrice, ...options }: PositionQuery): Promise<PositionList> {
    const { positions, leftOut, heldAt, diagnostics, notes, warnings } = await readPositions(bytes, options);
    return {
      positions: entryPrice ? positions : positions.map(({ symbol, quantity }) => ({ symbol, quantity })),
      leftOut,
      notes: [...warnings, ...notes],
      ...(heldAt !== undefined && { heldAt: formatTime(heldAt) }),
      diagnostics: diagnostics.map((each) => ({ ...each, remedies: each.remedies?.slice() })),
    };
  },
};

export type PositionReader = typeof offered;

answerCalls(offered);
