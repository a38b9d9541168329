import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { FLOAT8, INT4, INT8 } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { CallSite, Example, Family, WindowRow } from './declaration.ts';
import { internal, nullableAt, windowFunction } from './define.ts';

function over(call: string, result: string, frame = ''): Example[] {
  const sql = `${call} OVER (ORDER BY n${frame}) FROM unnest(ARRAY[10, 20, 20, 30]) n`;
  return [{ sql, result: result.replaceAll(' ', '\n') }];
}

function integerArgument(row: WindowRow, index: number, position = row.position): number | null {
  const value = row.argument(index, position);
  return typeof value === 'number' ? value : null;
}

function ntile(row: WindowRow): Value {
  const buckets = integerArgument(row, 0, 0);
  if (buckets === null) return null;
  if (buckets <= 0) {
    throw new SqlError(SqlState.InvalidArgumentForNtileFunction, 'argument of ntile must be greater than zero');
  }
  const size = Math.floor(row.partitionSize / buckets);
  const larger = row.partitionSize % buckets;
  const inLarger = row.position < larger * (size + 1);
  return Math.floor(inLarger ? row.position / (size + 1) : (row.position - larger) / size) + 1;
}

function shifted(direction: 1 | -1) {
  const valueAt = (row: WindowRow, offset: number | null, fallback: Value): Value => {
    if (offset === null) return null;
    const position = row.position + offset * direction;
    return position >= 0 && position < row.partitionSize ? row.argument(0, position) : fallback;
  };
  return [
    windowFunction(['anyelement'], 'anyelement', (row) => valueAt(row, 1, null)),
    windowFunction(['anyelement', INT4], 'anyelement', (row) => valueAt(row, integerArgument(row, 1), null)),
    windowFunction(['anycompatible', INT4, 'anycompatible'], 'anycompatible', (row) =>
      valueAt(row, integerArgument(row, 1), row.argument(2, row.position)),
    ),
  ];
}

function valueInFrame(row: WindowRow, n: number): Value {
  const position = row.inFrame(n);
  return position < 0 ? null : row.argument(0, position);
}

function nthValue(row: WindowRow): Value {
  const n = integerArgument(row, 1);
  if (n === null) return null;
  if (n > 0) return valueInFrame(row, n - 1);
  throw new SqlError(SqlState.InvalidArgumentForNthValueFunction, 'argument of nth_value must be greater than zero');
}

function checkRangeOffset({ argTypes: [type], settings }: CallSite) {
  const codec = codecOf(type);
  const zero = codec.parse('0', settings);
  const nan = ['numeric', 'float4', 'float8'].includes(type.kind) ? codec.parse('NaN', settings) : null;
  return (offset: Value) => {
    if (offset === null) throw new SqlError(SqlState.NullValueNotAllowed, 'frame offset must not be null');
    if (codec.compare(offset, zero) >= 0 && (nan === null || codec.compare(offset, nan) !== 0)) return offset;
    throw new SqlError(
      SqlState.InvalidPrecedingOrFollowingSize,
      'invalid preceding or following size in window function',
    );
  };
}

export const windowFunctions: Family = {
  title: 'Window functions',
  notes: 'Rows that tie in the order of a window are peers. Any ordinary aggregate may also be used with `OVER`.',
  functions: [
    {
      name: 'row_number',
      summary: 'Numbers the rows of the partition from 1.',
      examples: over('row_number()', '1 2 3 4'),
      overloads: [windowFunction([], INT8, (row) => row.position + 1)],
    },
    {
      name: 'rank',
      summary: "Gives the number of the row's first peer, so ties leave gaps.",
      examples: over('rank()', '1 2 2 4'),
      overloads: [windowFunction([], INT8, (row) => row.peerStart + 1)],
    },
    {
      name: 'dense_rank',
      summary: 'Numbers the groups of peers, with no gaps.',
      examples: over('dense_rank()', '1 2 2 3'),
      overloads: [windowFunction([], INT8, (row) => row.peerGroup + 1)],
    },
    {
      name: 'percent_rank',
      summary: 'Gives the rank on a scale from 0 to 1.',
      examples: over('percent_rank()', '0 0.3333333333333333 0.3333333333333333 1'),
      overloads: [windowFunction([], FLOAT8, (row) => row.peerStart / Math.max(row.partitionSize - 1, 1))],
    },
    {
      name: 'cume_dist',
      summary: 'Gives the share of rows that precede the row or are its peers.',
      examples: over('cume_dist()', '0.25 0.75 0.75 1'),
      overloads: [windowFunction([], FLOAT8, (row) => row.peerEnd / row.partitionSize)],
    },
    {
      name: 'ntile',
      summary: 'Deals the rows into n buckets of nearly equal size, the larger ones first.',
      examples: over('ntile(3)', '1 1 2 3'),
      overloads: [windowFunction([INT4], INT4, ntile)],
    },
    {
      name: 'lag',
      summary: 'Reads a value from one row back, or n rows. Before the first row it gives the third argument, or NULL.',
      examples: over('lag(n, 1, 0)', '0 10 20 20'),
      overloads: shifted(-1),
    },
    {
      name: 'lead',
      summary: 'As `lag`, looking ahead.',
      examples: over('lead(n, 2, 0)', '20 30 0 0'),
      overloads: shifted(1),
    },
    {
      name: 'first_value',
      summary: "Reads a value from the frame's first row.",
      examples: over('first_value(n)', '10 10 20 20', ' ROWS 1 PRECEDING'),
      overloads: [windowFunction(['anyelement'], 'anyelement', (row) => valueInFrame(row, 0))],
    },
    {
      name: 'last_value',
      summary: "Reads a value from the frame's last row, which by default is the row's last peer.",
      examples: over('last_value(n)', '10 20 20 30'),
      overloads: [windowFunction(['anyelement'], 'anyelement', (row) => valueInFrame(row, -1))],
    },
    {
      name: 'nth_value',
      summary: "Reads a value from the frame's nth row, counted from 1.",
      examples: over('nth_value(n, 2)', '20 20 20 20', ' ROWS BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING'),
      overloads: [windowFunction(['anyelement', INT4], 'anyelement', nthValue)],
    },
    internal(
      'frame_offset',
      'Passes on the offset of a RANGE frame, if it is valid.',
      nullableAt(['anyelement'], 'anyelement', checkRangeOffset),
    ),
  ],
};
