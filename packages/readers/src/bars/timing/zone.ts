import { InputError } from '@bellwether/core-math';
import { type Calendar, plural, someOf, zoneClock } from '@bellwether/market';
import type { Report } from '../../tables/report.js';
import type { ReadBarsOptions } from '../options.js';
import type { Table } from '../rows/table.js';
import { Activity } from './activity.js';
import { BROKER_ZONE, guessZone } from './guess-zone.js';
import { closesDaily } from './opening-hours.js';
import { misplacedSessions } from './volume-profile.js';

/** What a file says of its own times. */
export interface ZoneClaims {
  /** A zone named in a header, a title or metadata. */
  readonly declared?: string;
  /** Whether all times are epochs or in UTC from a writer that may have passed local times off as such. */
  readonly isUtcDoubtful: boolean;
}

/** What speaks against reading times in a zone: the dates that it gets wrong, and the zone that gets them right. */
function objection(
  activity: Activity,
  zone: string,
  calendar: Calendar,
): { text: string; better?: string } | undefined {
  if (!closesDaily(calendar, activity.first)) return undefined;
  const sessions = activity.sessions(calendar);
  const misplaced = misplacedSessions(activity, sessions, zoneClock(zone));
  // By chance, a market that never closes shows a false open and close now and then.
  if (misplaced.length <= (activity.isRoundTheClock() ? Math.max(2, sessions.length / 10) : 0))
    return undefined;
  const guess = guessZone(activity, calendar);
  const dates = someOf(misplaced.map(({ date }) => date));
  return {
    text: `the volume of ${plural(misplaced.length, 'session')} (${dates}) rises and falls hours away from the open and the close`,
    better: guess.isShown && guess.zone !== zone ? guess.zone : undefined,
  };
}

function unshownZone(activity: Activity, likely: string, where: string, calendar: Calendar): InputError {
  const aside = activity.isRoundTheClock()
    ? ` MetaTrader brokers mostly use ${BROKER_ZONE}.${closesDaily(calendar, activity.first) ? ' To keep all hours, add --market crypto.' : ''}`
    : '';
  return new InputError(
    `The time on ${where} has no offset, and the data does not show its zone. Give it, probably as --timezone ${likely}.${aside}`,
  );
}

function zoneOfWallTimes(
  activity: Activity,
  where: string,
  claims: ZoneClaims,
  options: ReadBarsOptions,
  report: Report,
): string {
  const { calendar, timezone } = options;
  let zone = timezone ?? claims.declared;
  if (zone === undefined) {
    const guess = closesDaily(calendar, activity.first)
      ? guessZone(activity, calendar)
      : { zone: calendar.zone, isShown: false };
    if (!guess.isShown) throw unshownZone(activity, guess.zone, where, calendar);
    zone = guess.zone;
  }

  const against = objection(activity, zone, calendar);
  if (against) {
    const remedy = against.better
      ? `Probably --timezone ${against.better} is right.`
      : 'Check that all rows are in one zone, and give it with --timezone.';
    const message = `With times in ${zone}, ${against.text}. ${remedy}`;
    if (timezone === undefined) throw new InputError(message);
    report.warnings.add(message);
  }
  if (timezone === undefined) {
    const reason = claims.declared ? 'as the file says' : "which matches the trading to the market's hours";
    report.notes.add(`Read times without an offset in ${zone}, ${reason}. --timezone overrides this.`);
  }
  return zone;
}

/** Instants stand, unless they are local times passed off as UTC, as pandas and MetaTrader write them. Returns that zone. */
function zoneOfInstants(
  activity: Activity,
  claims: ZoneClaims,
  { calendar, timezone }: ReadBarsOptions,
  report: Report,
): string | undefined {
  const against = objection(activity, 'UTC', calendar);
  if (against?.better && claims.isUtcDoubtful && timezone !== 'UTC') {
    if (timezone !== undefined) {
      report.notes.add(`Read the times in ${timezone}, though they are written as UTC.`);
      return timezone;
    }
    throw new InputError(
      `The times are written as UTC, but ${against.text}. They are probably local times: ` +
        `give --timezone ${against.better}, or --timezone UTC to take them as written.`,
    );
  }
  if (against)
    report.warnings.add(`The times were taken as written, but ${against.text}. Check them, and --market.`);
  else if (timezone && timezone !== 'UTC')
    report.notes.add('The times carry their own zone, so --timezone was not needed.');
  return undefined;
}

function toInstants({ time }: Table, rows: Uint32Array, zone: string): void {
  const clock = zoneClock(zone);
  let previous = -Infinity;
  for (const row of time[rows[0]] > time[rows[rows.length - 1]] ? rows.toReversed() : rows) {
    // When clocks go back an hour comes twice, and only the order of the rows tells which is which.
    const first = clock.toInstant(time[row]);
    previous = time[row] = first < previous ? clock.toInstant(time[row], true) : first;
  }
}

/** Turns the table's times into instants, or refuses the file if nothing shows their zone. Returns the zone used. */
export function settleZone(
  table: Table,
  claims: ZoneClaims,
  options: ReadBarsOptions,
  report: Report,
): string | undefined {
  const firstWall = table.isWall.indexOf(1);
  const all = table.chronological();
  const rows = firstWall < 0 || !table.isWall.includes(0) ? all : all.filter((row) => table.isWall[row]);
  const activity = new Activity(table, rows);
  const zone =
    firstWall < 0
      ? zoneOfInstants(activity, claims, options, report)
      : zoneOfWallTimes(activity, `${report.unit} ${table.line[firstWall]}`, claims, options, report);
  if (zone !== undefined) toInstants(table, rows.sort(), zone);
  return zone ?? options.timezone;
}
