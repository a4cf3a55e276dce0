import type { JetStreamManager, MsgRequest, StoredMsg } from '@nats-io/jetstream';

// Streams are read from their leader, a message at a time. A consumer would live on one broker and fall silent with
// it, a new one needs an election of its own, and a broker allows a stream only so many.

/** The first message on some subjects from a sequence number on. */
export function firstMessage(
  manager: JetStreamManager,
  stream: string,
  subjects: string,
  from: number,
): Promise<StoredMsg | null> {
  // The broker has taken `next_by_subj` since 2.9, though the client's types offer it only for direct reads.
  return manager.streams.getMessage(stream, { seq: from, next_by_subj: subjects } as MsgRequest);
}

export async function* allMessages(
  manager: JetStreamManager,
  stream: string,
  subjects: string,
  after = 0,
): AsyncGenerator<StoredMsg> {
  let message = await firstMessage(manager, stream, subjects, after + 1);
  while (message) {
    yield message;
    message = await firstMessage(manager, stream, subjects, message.seq + 1);
  }
}
