import { setTimeout } from 'node:timers/promises';
import { ProtocolError } from '@bellwether/protocol';
import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';
import { InvalidArgumentError } from '@nats-io/transport-node';

/** A replicated stream gives the second while another write to the subject is still being agreed on. */
const CONFLICTS: readonly number[] = [
  JetStreamApiCodes.StreamWrongLastSequence,
  JetStreamApiCodes.StreamWrongLastSequenceUnknown,
];
/** The account's limit, the broker's, and a stream's limit or disk. */
const NO_ROOM: readonly number[] = [10002, 10023, 10077];
const MOST_ATTEMPTS = 50;
const PAUSE_STEP_MS = 4;
/** More than the headers of any of our messages. */
const HEADER_BYTES = 1024;

export const isConflict = (error: unknown): boolean =>
  error instanceof JetStreamApiError && CONFLICTS.includes(error.code);

/** Repeats a read and the write that depends on it, until no other writer comes between them. */
export async function compareAndSet<T>(attempt: () => Promise<T>): Promise<T> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      if (!isConflict(error) || attempts === MOST_ATTEMPTS) throw error;
      await setTimeout(Math.random() * attempts * PAUSE_STEP_MS);
    }
  }
}

/** Names the cure for a message that is too large, or a store that is full. */
export async function explainRefusal<T>(payload: Uint8Array, publish: () => Promise<T>): Promise<T> {
  try {
    return await publish();
  } catch (error) {
    if (error instanceof JetStreamApiError && NO_ROOM.includes(error.code)) {
      const cure = "Its disk may be full, or its max_file_store or the stream's limits reached.";
      throw new ProtocolError('storage_failed', `The broker cannot store it (${error.message}). ${cure}`);
    }
    // Only the client knows a message's size, since headers count too.
    if (!(error instanceof InvalidArgumentError && error.message.includes('max_payload'))) throw error;
    throw new ProtocolError(
      'storage_failed',
      `The broker's max_payload must be above ${payload.length + HEADER_BYTES} bytes.`,
    );
  }
}
