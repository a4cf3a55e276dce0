import type { PositionList } from '@bellwether/protocol';
import { readPositions } from '@bellwether/readers';
import { answerCalls } from '../threads/calls.js';

const offered = {
  async read(bytes: Uint8Array): Promise<PositionList> {
    const { positions, leftOut, notes, warnings } = await readPositions(bytes);
    return { positions, leftOut, notes: [...warnings, ...notes] };
  },
};

export type PositionReader = typeof offered;

answerCalls(offered);
