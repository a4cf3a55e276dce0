import { InputError } from '@bellwether/core-math';
import { type Bar, BAR_MS, DAY_MS, formatTime, plural, printable } from '@bellwether/market';
import type { Report } from '../../tables/report.js';
import { extend, type Folded, VALUES } from '../rows/fold.js';

/** The bars of one file. */
export interface Piece extends Folded {
  readonly name: string;
}

/** A change of price by this factor just where one file gives way to the next is more likely the files' than the market's. */
const SUSPECT_STEP = 1.2;

/** Whether a piece carries on from another: it mostly lies after it, within a week, and at much the same price. */
export function continues(earlier: Folded, later: Folded): boolean {
  const last = earlier.bars[earlier.bars.length - 1];
  const next = later.bars.findIndex(({ time }) => time > last.time);
  if (next < 0 || next > later.bars.length / 2 || later.start <= earlier.start) return false;
  const { time, open } = later.bars[next];
  return time - last.time < 7 * DAY_MS && Math.abs(Math.log(open / last.close)) < Math.log(SUSPECT_STEP);
}

interface Held {
  readonly bar: Bar;
  readonly piece: Piece;
}

/** How much of a bar its file saw. The newest of a file counts for less, since it may have been saved while it formed. */
function completeness({ bar: { time }, piece: { start, end } }: Held): number {
  return Math.min(end, time + BAR_MS) - Math.max(start, time) - Number(end <= time + BAR_MS);
}

function between(a: Held, b: Held): string {
  return printable(`${a.piece.name || 'stdin'} and ${b.piece.name || 'stdin'}`);
}

function warnOfSteps(held: readonly Held[], report: Report): void {
  const steps = held.flatMap((after, index) => {
    const before = held[Math.max(0, index - 1)];
    const factor = after.bar.open / before.bar.close;
    const isSuspect = before.piece !== after.piece && Math.max(factor, 1 / factor) > SUSPECT_STEP;
    return isSuspect
      ? [
          `from ${before.bar.close} to ${after.bar.open} at ${formatTime(after.bar.time)}, between ${between(before, after)}`,
        ]
      : [];
  });
  if (steps.length === 0) return;
  const more = steps.length > 1 ? `, and so at ${plural(steps.length - 1, 'more join')}` : '';
  report.warn(
    'files-differ',
    `The price steps ${steps[0]}${more}. Check that the files are of one symbol, and adjusted alike.`,
  );
}

/** One history from several files. Where they differ, the one that saw more of the bar wins, or else the later one. */
export function joinPieces(pieces: readonly Piece[], report: Report): Bar[] {
  if (pieces.length === 1) return pieces[0].bars;
  const byTime = new Map<number, Held>();
  const conflicts: [Held, Held][] = [];
  let repeats = 0;
  let strangers = 0;
  for (const piece of pieces) {
    for (const bar of piece.bars) {
      const old = byTime.get(bar.time);
      const fresh = { bar, piece };
      if (!old) byTime.set(bar.time, fresh);
      else if (old.piece.end <= piece.start || piece.end <= old.piece.start) {
        // The files were cut between two minutes of one bar.
        const [first, second] = old.piece.end <= piece.start ? [old.bar, bar] : [bar, old.bar];
        byTime.set(bar.time, { bar: extend({ ...first }, second), piece });
      } else {
        if (completeness(fresh) >= completeness(old)) byTime.set(bar.time, fresh);
        if (VALUES.every((name) => old.bar[name] === bar[name])) repeats++;
        else conflicts.push([old, fresh]);
        if (bar.low > old.bar.high || bar.high < old.bar.low) strangers++;
      }
    }
  }

  if (conflicts.length > 0) {
    const [old, fresh] = conflicts[0];
    const first = `first at ${formatTime(old.bar.time)}, where ${between(old, fresh)} close at ${old.bar.close} and ${fresh.bar.close}`;
    if (strangers > Math.max(2, (repeats + conflicts.length) / 5)) {
      throw new InputError(
        `The files give quite other prices for ${plural(strangers, 'bar')}, and differ ${first}. ` +
          'Check that they are of one symbol, in the right zones, and adjusted alike.',
      );
    }
    report.warn(
      'files-differ',
      `The files differ on ${plural(conflicts.length, 'bar')}, ${first}. The later file won, unless it ends in that bar or starts partway through it.`,
    );
  }
  if (repeats > 0)
    report.note('overlapping-files', `Dropped ${plural(repeats, 'bar')} that an earlier file also has.`);
  const held = [...byTime.values()].sort((a, b) => a.bar.time - b.bar.time);
  warnOfSteps(held, report);
  return held.map(({ bar }) => bar);
}
