import { BOOL, INT4 } from '../../../core/types/sql-type.ts';
import { aggregate, and, type ColumnFactory, constant, filter, ifElse, join, or, TRUE } from '../../plan/build.ts';
import type { Column } from '../../plan/expr.ts';
import type { AggregateCall, Binding, Plan, Values } from '../../plan/plan.ts';
import type { GroupingSet } from './group-by.ts';
import { extend } from './outputs.ts';

interface GroupingSets {
  readonly input: Plan;
  readonly groups: readonly Binding[];
  readonly calls: readonly AggregateCall[];
  readonly sets: readonly GroupingSet[];
  /** For each use of `grouping(...)`, its value in each set. */
  readonly masks: readonly { readonly column: Column; readonly values: readonly number[] }[];
}

/** A bit for each key, set when the grouping set leaves it out. The last key is the lowest bit. */
export function groupingMask(keys: readonly number[], set: GroupingSet): number {
  return keys.reduce((mask, key) => mask * 2 + (set.includes(key) ? 0 : 1), 0);
}

/**
 * One aggregate does all the sets in one pass: each input row is joined to a table that describes them, and the keys
 * that a set leaves out become NULL. An empty set has a group even with no input. So the join is an outer one, and the
 * row that it then makes up is kept for those sets, but hidden from the calls.
 */
export function aggregateSets({ input, groups, calls, sets, masks }: GroupingSets, factory: ColumnFactory): Plan {
  const number = factory.create('grouping_set', INT4);
  const isEmpty = factory.create('is_empty', BOOL);
  const uses = groups.map(({ column }) => factory.create(`uses_${column.name}`, BOOL));
  const maskInputs = masks.map(() => factory.create('grouping', INT4));
  const described: Values = {
    kind: 'values',
    columns: [number, isEmpty, ...uses, ...maskInputs],
    rows: sets.map((set, index) => [
      constant(index, INT4),
      constant(set.length === 0, BOOL),
      ...groups.map((_, key) => constant(set.includes(key), BOOL)),
      ...masks.map(({ values }) => constant(values[index], INT4)),
    ]),
  };
  const keys = [
    factory.bind(number.name, number),
    ...groups.map(({ column, expr }, key) => ({ column, expr: ifElse(uses[key], expr, constant(null, expr.type)) })),
    ...masks.map(({ column }, index) => ({ column, expr: maskInputs[index] })),
  ];
  if (sets.every((set) => set.length > 0)) return aggregate(join('inner', input, described), keys, calls);

  const present = factory.bind('present', TRUE);
  const rows = filter(join('right', extend(input, [present]), described), or([present.column, isEmpty]));
  const guarded = calls.map((call) => ({ ...call, filter: and([present.column, call.filter ?? TRUE]) }));
  return aggregate(rows, keys, guarded);
}
