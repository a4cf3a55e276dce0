import { setTimeout } from 'node:timers/promises';
import { ProtocolError } from '@bellwether/protocol';
import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';
import { InvalidArgumentError } from '@nats-io/transport-node';

/** A replicated stream gives the second while another write to the subject is still being agreed on. */
const CONFLICTS: readonly number[] = [
  JetStreamApiCodes.StreamWrongLastSequence,
  JetStreamApiCodes.StreamWrongLastSequenceUnknown,
];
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

/** Names the cure for a message that is too large. Only the client knows its size, since headers count too. */
export async function withinPayload<T>(payload: Uint8Array, publish: () => Promise<T>): Promise<T> {
  try {
    return await publish();
  } catch (error) {
    if (!(error instanceof InvalidArgumentError && error.message.includes('max_payload'))) throw error;
    throw new ProtocolError(
      'storage_failed',
      `The broker's max_payload must be above ${payload.length + HEADER_BYTES} bytes.`,
    );
  }
}
