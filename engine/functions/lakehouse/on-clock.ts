import { dateToTimestamp, dayOf, isFiniteTimestamp } from '../../../core/datetime/timestamp.ts';
import { sessionZone, toLocal, UTC, type Zone } from '../../../core/datetime/zone.ts';
import { DATE, type SqlType, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Present, Value } from '../../../core/values.ts';
import type { CallSite, ScalarOverload } from '../declaration.ts';
import { type ScalarOptions, STABLE, strictAt } from '../define.ts';

/** One of the types that hold a point in time, and how to read a clock from its values. */
export interface TimeSource {
  readonly type: typeof DATE | typeof TIMESTAMP | typeof TIMESTAMPTZ;
  readonly options: ScalarOptions;
  zone(site: CallSite): Zone;
  /** Null for an infinite value. */
  local(value: Exact, zone: Zone): Exact | null;
}

function finite(value: Exact): Exact | null {
  return isFiniteTimestamp(value) ? value : null;
}

export const TIME_SOURCES: readonly TimeSource[] = [
  { type: DATE, options: {}, zone: () => UTC, local: (days) => finite(dateToTimestamp(Number(days))) },
  { type: TIMESTAMP, options: {}, zone: () => UTC, local: finite },
  {
    type: TIMESTAMPTZ,
    options: STABLE,
    zone: ({ settings }) => sessionZone(settings),
    local: (value, zone) => (isFiniteTimestamp(value) ? toLocal(value, zone) : null),
  },
];

type Kernel<Rest extends Present[]> = (local: Exact, ...rest: Rest) => Value;

/** Overloads of a function whose first argument is a date or either timestamp, read on the connection's clock. */
export function onClock<Rest extends Present[]>(
  rest: readonly SqlType[],
  returns: SqlType,
  kernel: Kernel<Rest>,
): ScalarOverload[] {
  return TIME_SOURCES.map((source) =>
    strictAt(
      [source.type, ...rest],
      returns,
      (site) => {
        const zone = source.zone(site);
        return (value, ...others) => {
          const local = source.local(value as Exact, zone);
          return local === null ? null : kernel(local, ...(others as Rest));
        };
      },
      source.options,
    ),
  );
}

/** As `onClock`, for a function that needs only the day. */
export function onDay<Rest extends Present[]>(
  rest: readonly SqlType[],
  returns: SqlType,
  kernel: (days: number, ...rest: Rest) => Value,
): ScalarOverload[] {
  return onClock<Rest>(rest, returns, (local, ...others) => kernel(dayOf(local), ...others));
}
