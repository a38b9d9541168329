import { assert, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { listOf } from '../../core/types/containers/array.ts';
import { INT4 } from '../../core/types/sql-type.ts';
import { isOrdered, typeName } from '../../core/types/type-info.ts';
import type { Value } from '../../core/values.ts';
import type { CallSite, Family } from './declaration.ts';
import { nullable, nullableAt, STABLE, variadic } from './define.ts';

function extreme(direction: 1 | -1) {
  return nullableAt([variadic('anycompatible')], 'anycompatible', ({ resultType }) => {
    if (!isOrdered(resultType)) {
      const message = `could not identify a comparison function for type ${typeName(resultType)}`;
      throw new SqlError(SqlState.UndefinedFunction, message);
    }
    const codec = codecOf(resultType);
    const better = (best: Value, next: Value) =>
      best === null || (next !== null && codec.compare(next, best) * direction > 0) ? next : best;
    return (...values) => values.reduce(better);
  });
}

function countNulls(values: readonly Value[]): number {
  return values.filter((value) => value === null).length;
}

function labelIds({ argTypes: [type] }: CallSite): number[] {
  assert(type.kind === 'enum', 'an enum function was bound to another type');
  return type.labels.map(({ id }) => id);
}

function enumRange(site: CallSite) {
  const ids: readonly Value[] = labelIds(site);
  return (first: Value, last: Value) =>
    listOf(ids.slice(first === null ? 0 : ids.indexOf(first), last === null ? undefined : ids.indexOf(last) + 1));
}

export const choosing: Family = {
  title: 'Choosing among values',
  functions: [
    {
      name: 'greatest',
      summary: 'Gives the largest argument that is not NULL.',
      examples: [{ sql: 'greatest(3, NULL, 7)', result: '7' }],
      overloads: [extreme(1)],
    },
    {
      name: 'least',
      summary: 'Gives the smallest argument that is not NULL.',
      examples: [{ sql: "least('b', 'a')", result: 'a' }],
      overloads: [extreme(-1)],
    },
    {
      name: 'num_nulls',
      summary: 'Counts the arguments that are NULL.',
      examples: [{ sql: "num_nulls(1, NULL, 'a')", result: '1' }],
      overloads: [nullable([variadic('any')], INT4, (...values) => countNulls(values))],
    },
    {
      name: 'num_nonnulls',
      summary: 'Counts the arguments that are not NULL.',
      examples: [{ sql: "num_nonnulls(1, NULL, 'a')", result: '2' }],
      overloads: [nullable([variadic('any')], INT4, (...values) => values.length - countNulls(values))],
    },
  ],
};

export const enumFunctions: Family = {
  title: 'Enums',
  notes: 'With one argument, only its type matters: `enum_range(NULL::mood)`.',
  functions: [
    {
      name: 'enum_first',
      summary: 'Gives the first value of an enum type.',
      examples: [],
      overloads: [nullableAt(['anyenum'], 'anyenum', (site) => () => labelIds(site).at(0) ?? null, STABLE)],
    },
    {
      name: 'enum_last',
      summary: 'Gives the last value of an enum type.',
      examples: [],
      overloads: [nullableAt(['anyenum'], 'anyenum', (site) => () => labelIds(site).at(-1) ?? null, STABLE)],
    },
    {
      name: 'enum_range',
      summary: 'Lists the values of an enum type in order: all, or those between two. A NULL bound is open.',
      examples: [],
      overloads: [
        nullableAt(['anyenum'], 'anyarray', (site) => () => listOf(labelIds(site)), STABLE),
        nullableAt(['anyenum', 'anyenum'], 'anyarray', enumRange, STABLE),
      ],
    },
  ],
};
