import type { InputError } from '@bellwether/core-math';
import { type Calendar, plural, someOf, zoneClock } from '@bellwether/market';
import { refusal } from '../../tables/errors.js';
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
  const message = `The time on ${where} has no offset, and the data does not show its zone. Give it: probably ${likely}.`;
  const zone = { option: 'timezone', value: likely };
  if (!activity.isRoundTheClock()) return refusal(message, zone);
  const aside = `${message} MetaTrader brokers mostly use ${BROKER_ZONE}.`;
  return closesDaily(calendar, activity.first)
    ? refusal(`${aside} The crypto market keeps all hours.`, zone, { option: 'calendar', value: 'crypto' })
    : refusal(aside, zone);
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
    const advice = against.better
      ? `Probably ${against.better} is right.`
      : 'Check that all rows are in one zone, and give it.';
    const message = `With times in ${zone}, ${against.text}. ${advice}`;
    const remedy = { option: 'timezone', ...(against.better && { value: against.better }) };
    if (timezone === undefined) throw refusal(message, remedy);
    report.warn('doubtful-zone', message, remedy);
  }
  if (timezone === undefined) {
    const reason = claims.declared ? 'as the file says' : "which matches the trading to the market's hours";
    report.infer('timezone', zone, `Read times without an offset in ${zone}, ${reason}.`, {
      option: 'timezone',
    });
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
      report.infer('timezone', timezone, `Read the times in ${timezone}, though they are written as UTC.`);
      return timezone;
    }
    throw refusal(
      `The times are written as UTC, but ${against.text}. They are probably local times: ` +
        `give the zone ${against.better}, or UTC to take them as written.`,
      { option: 'timezone', value: against.better },
      { option: 'timezone', value: 'UTC' },
    );
  }
  if (against)
    report.warn(
      'doubtful-zone',
      `The times were taken as written, but ${against.text}. Check them, and the market.`,
      { option: 'calendar' },
    );
  else if (timezone && timezone !== 'UTC')
    report.note('unused-option', 'The times carry their own zone, so none was needed.', {
      option: 'timezone',
    });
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
