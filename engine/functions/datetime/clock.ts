import { formatInterval } from '../../../core/datetime/format.ts';
import {
  checkTimestamp,
  dayOf,
  isFiniteTimestamp,
  roundMicros,
  roundTimestamp,
  SECOND,
  timeOf,
} from '../../../core/datetime/timestamp.ts';
import { fixedZone, sessionZone, toInstant, toLocal, type Zone, zoneNamed } from '../../../core/datetime/zone.ts';
import { notSupported } from '../../../core/errors.ts';
import { DATE, INT4, INTERVAL, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import type { CallSettings, Family, ScalarOverload } from '../declaration.ts';
import { STABLE, strict, strictAt, VOLATILE, withOptional } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { rememberLast } from '../remember-last.ts';

function localNow(settings: CallSettings): Exact {
  return toLocal(settings.transactionTime, sessionZone(settings));
}

function withPrecision(
  type: typeof TIME | typeof TIMESTAMP | typeof TIMESTAMPTZ,
  read: (settings: CallSettings, precision: number | undefined) => Exact,
): ScalarOverload[] {
  return withOptional(
    1,
    strictAt(
      [INT4],
      type,
      ({ settings }) =>
        (precision) =>
          read(settings, precision),
      STABLE,
    ),
  );
}

function offsetZone(offset: Interval): Zone {
  if (offset.months === 0 && offset.days === 0) return fixedZone(Math.trunc(Number(offset.micros) / SECOND));
  throw invalidParameter(`interval time zone "${formatInterval(offset, 'postgres')}" must not include months or days`);
}

function onClock(instant: Exact, zone: Zone): Exact {
  return isFiniteTimestamp(instant) ? checkTimestamp(toLocal(instant, zone)) : instant;
}

function zoneOverloads(
  from: typeof TIMESTAMP | typeof TIMESTAMPTZ,
  convert: (value: Exact, zone: Zone) => Exact,
): ScalarOverload[] {
  const to = from === TIMESTAMP ? TIMESTAMPTZ : TIMESTAMP;
  return [
    strictAt([TEXT, from], to, () => {
      const zoneOf = rememberLast(zoneNamed);
      return (zone, value) => convert(value, zoneOf(zone));
    }),
    strict([INTERVAL, from], to, (offset, value) => convert(value, offsetZone(offset))),
  ];
}

export const clockFunctions: Family = {
  title: 'The current time, and zones',
  functions: [
    {
      name: 'now',
      aliases: ['transaction_timestamp'],
      summary: 'Gives the time at which the transaction began.',
      examples: [{ sql: 'now() <= statement_timestamp()', result: 't' }],
      overloads: [
        strictAt(
          [],
          TIMESTAMPTZ,
          ({ settings }) =>
            () =>
              settings.transactionTime,
          STABLE,
        ),
      ],
    },
    {
      name: 'current_timestamp',
      summary: 'As `now()`, rounded to a number of places if one is given.',
      examples: [{ sql: 'current_timestamp = now()', result: 't' }],
      overloads: withPrecision(TIMESTAMPTZ, (settings, precision) =>
        roundTimestamp(settings.transactionTime, precision),
      ),
    },
    {
      name: 'localtimestamp',
      summary: 'Gives `now()` on the clock of the connection’s zone.',
      examples: [{ sql: 'localtimestamp = now()::timestamp', result: 't' }],
      overloads: withPrecision(TIMESTAMP, (settings, precision) => roundTimestamp(localNow(settings), precision)),
    },
    {
      name: 'localtime',
      summary: 'Gives the time of day of `localtimestamp`.',
      examples: [{ sql: 'localtime = now()::time', result: 't' }],
      overloads: withPrecision(TIME, (settings, precision) => roundMicros(timeOf(localNow(settings)), precision)),
    },
    {
      name: 'current_time',
      summary: 'Is error 0A000, as there is no type `time with time zone`. Use `localtime` or `now()`.',
      examples: [],
      overloads: withPrecision(TIME, () => {
        throw notSupported('time with time zone', { hint: 'Use LOCALTIME or CURRENT_TIMESTAMP.' });
      }),
    },
    {
      name: 'current_date',
      summary: 'Gives the date of `localtimestamp`.',
      examples: [{ sql: 'current_date = now()::date', result: 't' }],
      overloads: [
        strictAt(
          [],
          DATE,
          ({ settings }) =>
            () =>
              dayOf(localNow(settings)),
          STABLE,
        ),
      ],
    },
    {
      name: 'statement_timestamp',
      summary: 'Gives the time at which the statement arrived.',
      examples: [{ sql: 'statement_timestamp() >= now()', result: 't' }],
      overloads: [
        strictAt(
          [],
          TIMESTAMPTZ,
          ({ settings }) =>
            () =>
              settings.statementTime,
          STABLE,
        ),
      ],
    },
    {
      name: 'clock_timestamp',
      summary: 'Gives the time of the call, to the millisecond.',
      examples: [{ sql: 'clock_timestamp() >= statement_timestamp()', result: 't' }],
      overloads: [
        strictAt(
          [],
          TIMESTAMPTZ,
          ({ settings }) =>
            () =>
              Math.max(Date.now() * 1000, settings.statementTime),
          VOLATILE,
        ),
      ],
    },
    {
      name: 'timezone',
      summary: '`AT TIME ZONE`: gives the clock time in a zone at an instant, or the instant of a clock time there.',
      examples: [
        { sql: "TIMESTAMPTZ '2024-07-01 12:00Z' AT TIME ZONE 'Europe/Oslo'", result: '2024-07-01 14:00:00' },
        { sql: "TIMESTAMP '2024-07-01 12:00' AT TIME ZONE 'America/Chicago'", result: '2024-07-01 17:00:00+00' },
      ],
      overloads: [...zoneOverloads(TIMESTAMPTZ, onClock), ...zoneOverloads(TIMESTAMP, toInstant)],
    },
  ],
};
