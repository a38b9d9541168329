import { floatToMicros } from '../../../core/datetime/interval.ts';
import { fromIsoZone } from '../../../core/datetime/iso-zone.ts';
import { parseLakehouseTimestamp } from '../../../core/datetime/lakehouse-timestamp.ts';
import { checkTimestamp, dayOf, isFiniteTimestamp, SECOND } from '../../../core/datetime/timestamp.ts';
import {
  fixedZone,
  offsetAt,
  sessionZone,
  toInstant,
  toLocal,
  UTC,
  type Zone,
  zoneNamed,
} from '../../../core/datetime/zone.ts';
import { decimalOf, multiply, rescale } from '../../../core/numeric/decimal.ts';
import { divideExact, multiplyExact } from '../../../core/numeric/exact.ts';
import {
  DATE,
  FLOAT8,
  INT8,
  NUMERIC,
  type SqlType,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../core/types/sql-type.ts';
import type { Exact } from '../../../core/values.ts';
import type { CallSite, ScalarOverload } from '../declaration.ts';
import { STABLE, strict, strictAt, withOptional } from '../define.ts';
import { formatting } from '../formatting/formatting.ts';
import { rememberLast } from '../remember-last.ts';
import { declared, lakehouseFamily } from './family.ts';
import { onDay, TIME_SOURCES } from './on-clock.ts';
import { type Moment, momentOf, patternReader, patternWriter, writeMysqlPattern } from './time-patterns.ts';

function ofStatement(
  type: typeof DATE | typeof TIMESTAMP | typeof TIMESTAMPTZ | typeof INT8,
  read: (instant: Exact, zone: Zone) => Exact,
): ScalarOverload {
  return strictAt(
    [],
    type,
    ({ settings }) =>
      () =>
        read(settings.statementTime, sessionZone(settings)),
    STABLE,
  );
}

function writing(prepare: () => (moment: Moment, pattern: string) => string): ScalarOverload[] {
  return TIME_SOURCES.map((source) =>
    strictAt(
      [source.type, TEXT],
      TEXT,
      (site) => {
        const [zone, write] = [source.zone(site), prepare()];
        return (value, pattern) => {
          const local = source.local(value, zone);
          return local === null
            ? null
            : write(momentOf(local, source.type === TIMESTAMPTZ ? offsetAt(value, zone) : 0), pattern);
        };
      },
      source.options,
    ),
  );
}

function byPattern() {
  const writerOf = rememberLast(patternWriter);
  return (moment: Moment, pattern: string) => writerOf(pattern)(moment);
}

/** Overloads that read text, by a pattern or else as a cast does. `finish` gets the zone that the text is in. */
function reading(type: SqlType, finish: (local: Exact, zone: Zone) => Exact): ScalarOverload[] {
  const prepare = ({ settings }: CallSite) => {
    const readerOf = rememberLast(patternReader);
    return (text: string, pattern?: string) => {
      if (pattern === undefined) {
        const { local, zone } = parseLakehouseTimestamp(text);
        return finish(local, zone ?? sessionZone(settings));
      }
      const { local, offset } = readerOf(pattern)(text);
      return finish(local, offset === undefined ? sessionZone(settings) : fixedZone(offset));
    };
  };
  return withOptional(
    1,
    strictAt([TEXT, TEXT], type, prepare, type === DATE || type === TIMESTAMP ? undefined : STABLE),
  );
}

function unixSeconds(instant: Exact): Exact {
  return divideExact(instant, SECOND, 'floor');
}

function fromEpoch(unit: number): ScalarOverload[] {
  return [
    strict([INT8], TIMESTAMPTZ, (count) => checkTimestamp(multiplyExact(count, unit))),
    strict([NUMERIC], TIMESTAMPTZ, (count) => checkTimestamp(rescale(multiply(count, decimalOf(unit)), 0).digits)),
    strict([FLOAT8], TIMESTAMPTZ, (count) => checkTimestamp(floatToMicros(count * unit))),
  ];
}

function zoneReader() {
  return rememberLast((name) => zoneNamed(fromIsoZone(name)));
}

/** Moves the reading of a clock from one zone to another. */
function shifted(local: Exact, from: Zone, to: Zone): Exact {
  return isFiniteTimestamp(local) ? checkTimestamp(toLocal(toInstant(local, from), to)) : local;
}

function shifting(shift: (value: Exact, zone: Zone) => Exact): ScalarOverload[] {
  return [TIMESTAMP, TIMESTAMPTZ].map((type) =>
    strictAt([type, TEXT], type, () => {
      const zoneOf = zoneReader();
      return (value, zone) => shift(value, zoneOf(zone));
    }),
  );
}

export const lakehouseTimes = lakehouseFamily(
  'Lakehouse times as text and numbers',
  'In a pattern, `y` is the year, `M` the month, `d` the day, `D` the day of the year, `E` the weekday, `H` the hour of ' +
    '24, `h` and `a` the hour of 12, `m` the minute, `s` the second, `S` the fraction and `X` the offset. A repeated ' +
    'letter pads, or from three on spells a name. Plain text goes in single quotes. `G Q L F k K` can only be written. ' +
    'Text that does not fit gives NULL, or an error under `cz.sql.time.parser.strict.mode`.',
  [
    declared(
      'now current_timestamp',
      'Gives the time at which the statement arrived.',
      ['now() = statement_timestamp()', 't'],
      ofStatement(TIMESTAMPTZ, (instant) => instant),
    ),
    declared(
      'localtimestamp',
      "Gives `now()` on the connection's clock.",
      ['localtimestamp() = now()::timestamp_ntz', 't'],
      ofStatement(TIMESTAMP, toLocal),
    ),
    declared(
      'current_date',
      'Gives the date of `localtimestamp()`.',
      ['current_date() = now()::date', 't'],
      ofStatement(DATE, (instant, zone) => dayOf(toLocal(instant, zone))),
    ),
    declared(
      'date_format',
      'Writes a time by a pattern.',
      ["date_format('2031-04-09 07:30', 'EE d/M/yy HH:mm')", 'Wed 9/4/31 07:30'],
      ...writing(byPattern),
    ),
    declared(
      'date_format_mysql',
      "Writes a time by one of MySQL's patterns.",
      ["date_format_mysql('2031-04-09 07:30', '%D %M %Y %H:%i')", '9th April 2031 07:30'],
      ...writing(() => writeMysqlPattern),
    ),
    declared(
      'date_format_pg',
      'As `to_char`.',
      ["date_format_pg('2031-04-09 07:30', 'DD Mon HH24')", '09 Apr 07'],
      ...formatting.functions
        .filter(({ name }) => name === 'to_char')
        .flatMap(({ overloads }) => overloads)
        .filter(({ params }) => params[0] === TIMESTAMP || params[0] === TIMESTAMPTZ),
    ),
    declared(
      'to_date',
      'Reads a date, by a pattern if one is given. A missing year is 1970.',
      ["to_date('09/04/2031', 'dd/MM/yyyy')", '2031-04-09'],
      ...reading(DATE, dayOf),
      ...onDay([], DATE, (days) => days),
    ),
    declared(
      'to_timestamp',
      'Reads an instant, by a pattern if one is given.',
      ["to_timestamp('2031-04-31', 'yyyy-MM-dd')", null],
      ...reading(TIMESTAMPTZ, toInstant),
      strict([TIMESTAMPTZ], TIMESTAMPTZ, (instant) => instant),
    ),
    declared(
      'to_timestamp_ntz',
      'Reads a clock time, and drops any zone.',
      ["to_timestamp_ntz('2031-04-09 07:30+08')", '2031-04-09 07:30:00'],
      ...reading(TIMESTAMP, (local) => local),
      strict([TIMESTAMP], TIMESTAMP, (local) => local),
    ),
    declared(
      'unix_timestamp to_unix_timestamp',
      'Gives the seconds since 1970 of a time, of text or of now.',
      ["unix_timestamp('1970-01-02', 'yyyy-MM-dd')", '86400'],
      ofStatement(INT8, unixSeconds),
      ...reading(INT8, (local, zone) => unixSeconds(toInstant(local, zone))),
      ...withOptional(
        1,
        strict([TIMESTAMPTZ, TEXT], INT8, (instant) => (isFiniteTimestamp(instant) ? unixSeconds(instant) : null)),
      ),
    ),
    declared(
      'from_unixtime',
      "Writes seconds since 1970 as text on the connection's clock.",
      ['from_unixtime(86400)', '1970-01-02 00:00:00'],
      ...withOptional(
        1,
        strictAt(
          [INT8, TEXT],
          TEXT,
          ({ settings }) => {
            const [zone, write] = [sessionZone(settings), byPattern()];
            return (seconds, pattern = 'yyyy-MM-dd HH:mm:ss') => {
              const instant = checkTimestamp(multiplyExact(seconds, SECOND));
              return write(momentOf(toLocal(instant, zone), offsetAt(instant, zone)), pattern);
            };
          },
          STABLE,
        ),
      ),
    ),
    declared(
      'timestamp_seconds',
      'Gives the instant that many seconds after 1970.',
      ['timestamp_seconds(1.5)', '1970-01-01 00:00:01.5+00'],
      ...fromEpoch(SECOND),
    ),
    declared(
      'timestamp_millis',
      'The same for milliseconds.',
      ['timestamp_millis(1500)', '1970-01-01 00:00:01.5+00'],
      ...fromEpoch(1000),
    ),
    declared(
      'timestamp_micros',
      'The same for microseconds.',
      ['timestamp_micros(1500)', '1970-01-01 00:00:00.0015+00'],
      ...fromEpoch(1),
    ),
    declared(
      'from_utc_timestamp',
      "Moves a time forward by a zone's offset.",
      ["from_utc_timestamp('2031-04-09 07:00', 'Asia/Tokyo')", '2031-04-09 16:00:00+00'],
      ...shifting((value, zone) => shifted(value, UTC, zone)),
    ),
    declared(
      'to_utc_timestamp',
      "Moves a time back by a zone's offset.",
      ["to_utc_timestamp('2031-04-09 07:00', '+02:00')", '2031-04-09 05:00:00+00'],
      ...shifting((value, zone) => shifted(value, zone, UTC)),
    ),
    declared(
      'convert_timezone',
      "Gives what a clock in the second zone shows when one in the first, by default the connection's, shows this time.",
      ["convert_timezone('Europe/Oslo', 'Asia/Tokyo', '2031-04-09 07:00')", '2031-04-09 14:00:00'],
      strictAt([TEXT, TEXT, TIMESTAMP], TIMESTAMP, () => {
        const [source, target] = [zoneReader(), zoneReader()];
        return (from, to, local) => shifted(local, source(from), target(to));
      }),
      strictAt(
        [TEXT, TIMESTAMP],
        TIMESTAMP,
        ({ settings }) => {
          const target = zoneReader();
          return (to, local) => shifted(local, sessionZone(settings), target(to));
        },
        STABLE,
      ),
    ),
  ],
);
