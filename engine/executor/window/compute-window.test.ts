import { describe, expect, test } from 'vitest';
import { arrayOf, BOOL, INT4, INT8 } from '../../../core/types/sql-type.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import { computeWindow, windowInputs } from './compute-window.ts';
import { SlidingRun } from './sliding-run.ts';

const settings = {
  timeZone: 'UTC',
  extraFloatDigits: 1,
  intervalStyle: 'postgres',
  transactionTime: 0,
  statementTime: 0,
};

/** A column that carries the way to compute it. */
const column = (type, of) => ({ kind: 'column', id: 0, name: '', type, of });

function run(node, rows) {
  const inputs = windowInputs(node);
  const batch = batchOf(
    inputs.map(({ type }) => type),
    rows.map((row) => inputs.map(({ of }) => of(row))),
  );
  const steps = computeWindow(node, batch, settings);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return rowsOf(
    { length: rows.length, vectors: step.value },
    node.calls.map((call) => call.column.type),
  );
}

/** Partitions of 1, 70 and 45 rows, with ties, gaps and NULLs. */
const rows = [1, 70, 45].flatMap((size, partition) =>
  Array.from({ length: size }, (_, index) => ({
    partition,
    index,
    key: index >= 42 && partition === 2 ? null : Math.floor(index / 3) * 2,
    group: partition === 2 ? Math.min(Math.floor(index / 3), 14) : Math.floor(index / 3),
    value: index % 7 === 3 ? null : ((index * 37) % 101) - 50,
  })),
);

const OFFSETS = [-Infinity, -25, -2, 0, 1, 20, Infinity];

function boundOf(unit, offset) {
  if (offset === 0) return { kind: 'currentRow' };
  if (!Number.isFinite(offset)) return { kind: offset < 0 ? 'unboundedPreceding' : 'unboundedFollowing' };
  const of = unit === 'range' ? ({ key }) => (key === null ? null : key + offset) : () => Math.abs(offset);
  return { kind: offset < 0 ? 'preceding' : 'following', offset: column(INT8, of) };
}

/** The frame by its definition. No RANGE offset leads into or out of the rows with a NULL key. */
function frameOf(row, unit, from, to, exclude) {
  const place = (of) => ({ rows: of.index, groups: of.group, range: of.key ?? 1e6 })[unit];
  const reach = (offset) => (unit === 'range' && row.key === null && Number.isFinite(offset) ? 0 : offset);
  const isExcluded = (other) =>
    ({
      none: false,
      currentRow: other === row,
      group: other.key === row.key,
      ties: other.key === row.key && other !== row,
    })[exclude];
  return rows.filter((other) => {
    const distance = place(other) - place(row);
    return other.partition === row.partition && distance >= reach(from) && distance <= reach(to) && !isExcluded(other);
  });
}

function expectedOver(frame) {
  const values = frame.map(({ value }) => value);
  const present = values.filter((value) => value !== null);
  const even = frame.filter(({ index }) => index % 2 === 0).map(({ value }) => value);
  return [
    values.length,
    present.length > 0 ? present.reduce((a, b) => a + b) : null,
    present.length > 0 ? Math.min(...present) : null,
    even.length > 0 ? { dimensions: [{ lower: 1, length: even.length }], elements: even } : null,
    values.at(0) ?? null,
    values.at(-1) ?? null,
    values.at(3) ?? null,
  ];
}

function windowOver(frame) {
  const value = column(INT4, (row) => row.value);
  const call = (overload, type, args, filter = null) => ({ column: column(type), overload, args, filter, frame });
  return {
    partitionBy: [column(INT4, (row) => row.partition)],
    orderBy: [{ expr: column(INT4, (row) => row.key), descending: false, nullsFirst: false }],
    calls: [
      call('count()', INT8, []),
      call('sum(int4)', INT8, [value]),
      call('min(int4)', INT4, [value]),
      call(
        'array_agg(anynonarray)',
        arrayOf(INT4),
        [value],
        column(BOOL, (row) => row.index % 2 === 0),
      ),
      call('first_value(anyelement)', INT4, [value]),
      call('last_value(anyelement)', INT4, [value]),
      call('nth_value(anyelement,int4)', INT4, [value, column(INT4, () => 4)]),
    ],
  };
}

describe.each(['rows', 'range', 'groups'])('%s frames', (unit) => {
  test.each(['none', 'currentRow', 'group', 'ties'])('agree with their definition, excluding %s', (exclude) => {
    for (const from of OFFSETS.slice(0, -1)) {
      for (const to of OFFSETS.slice(1)) {
        const node = windowOver({ unit, start: boundOf(unit, from), end: boundOf(unit, to), exclude });
        const expected = rows.map((row) => expectedOver(frameOf(row, unit, from, to, exclude)));
        expect(JSON.stringify(run(node, rows)), `from ${from} to ${to}`).toBe(JSON.stringify(expected));
      }
    }
  });
});

test('no rows give empty vectors', () => {
  const frame = { unit: 'rows', start: boundOf('rows', -2), end: boundOf('rows', 0), exclude: 'none' };
  expect(run(windowOver(frame), [])).toEqual([]);
});

test('the work of a sliding frame does not grow with its width', () => {
  const [count, width] = [40_000, 10_000];
  let operations = 0;
  const sliding = new SlidingRun({
    create: () => ({ merge: () => operations++ }),
    add: () => operations++,
  });
  for (let end = 1; end <= count; end++) {
    while (!sliding.moveTo(Math.max(end - width, 0), end));
    sliding.state();
  }
  expect(operations).toBeGreaterThan(count);
  expect(operations).toBeLessThan(count * 16);
});
