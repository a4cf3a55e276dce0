import type { EventKind } from '@bellwether/market';
import type { KeptEvent, Layer } from '../events/layers.js';
import type Database from 'libsql';

type Row = [
  Layer,
  string | null,
  EventKind,
  time: number,
  value: number | null,
  projected: 0 | 1,
  withdrawn: 0 | 1,
];

export function loadEvents(db: Database.Database): Map<Layer, KeptEvent[]> {
  const layers = new Map<Layer, KeptEvent[]>();
  const rows = db.prepare('SELECT * FROM events ORDER BY rowid').raw().all() as Row[];
  for (const [layer, symbol, kind, time, value, projected, withdrawn] of rows) {
    const event = {
      ...(symbol !== null && { symbol }),
      kind,
      time,
      ...(value !== null && { value }),
      ...(projected && { projected: true }),
      ...(withdrawn && { withdrawn: true }),
    };
    if (!layers.get(layer)?.push(event)) layers.set(layer, [event]);
  }
  return layers;
}

export function saveEvents(db: Database.Database, layers: ReadonlyMap<Layer, readonly KeptEvent[]>): void {
  const clear = db.prepare('DELETE FROM events WHERE layer = ?');
  const insert = db.prepare('INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)');
  for (const [layer, events] of layers) {
    clear.run([layer]);
    for (const { symbol = null, kind, time, value = null, projected, withdrawn } of events)
      insert.run([layer, symbol, kind, time, value, projected ? 1 : 0, withdrawn ? 1 : 0] satisfies Row);
  }
}
