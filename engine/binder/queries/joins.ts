import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { typeModifier } from '../../../core/types/type-info.ts';
import type * as Ast from '../../parser/ast.ts';
import { and, join } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { JoinType, Plan } from '../../plan/plan.ts';
import { freeColumns, outputColumns } from '../../plan/walk-plan.ts';
import { withStringsConverted } from '../dialect/conversions.ts';
import { Presence, type Range, type RangeColumn, renamed, type Source, visibleColumns, withAlias } from '../range.ts';
import type { Scope } from '../scope.ts';
import { toExactly } from '../typing/coercion.ts';
import { unify } from '../typing/common-type.ts';
import { compareOperands } from '../typing/comparison.ts';
import { sameKind } from '../typing/kinds.ts';

export function joinPlans(type: JoinType, left: Plan, right: Plan, condition: Expr): Plan {
  const read = new Set(freeColumns(right).map(({ id }) => id));
  const lateral = read.size > 0 && outputColumns(left).some(({ id }) => read.has(id));
  return join(type, left, right, condition, lateral);
}

export function joinSources(node: Ast.Join, left: Source, right: Source, scope: Scope): Source {
  const { type, condition, alias } = node;
  checkDistinctNames(left.ranges, right.ranges);
  const [leftColumns, rightColumns] = [left, right].map(({ ranges }) => visibleColumns(ranges[ranges.length - 1]));
  const shared = sharedNames(condition, leftColumns, rightColumns).map((name) =>
    merge(type, usingColumn(name, leftColumns, 'left'), usingColumn(name, rightColumns, 'right'), node.position, scope),
  );
  const predicate =
    condition.kind === 'on'
      ? scope
          .seeing([...left.ranges, ...right.ranges])
          .in('JOIN conditions')
          .condition(condition.predicate, 'JOIN/ON')
      : and(shared.map(({ equal }) => equal));
  const plan = joinPlans(type, left.plan, right.plan, predicate);
  if (type === 'semi' || type === 'anti') {
    if (!alias) return { plan, ranges: left.ranges };
    return { plan, ranges: [scope.level.add(withAlias({ name: null, columns: leftColumns }, alias))] };
  }

  const merged = shared.map(({ column }) => column);
  const others = [...leftColumns, ...rightColumns].filter((column) => !merged.some(({ name }) => name === column.name));
  const columns = [...merged, ...others];
  if (alias) {
    const range = { name: alias.name, columns: renamed(columns, alias.columns, `join expression "${alias.name}"`) };
    return { plan, ranges: [scope.level.add(range)] };
  }
  const sides = [
    ...(type === 'right' || type === 'full' ? madeOptional(left, scope) : left.ranges),
    ...(type === 'left' || type === 'full' ? madeOptional(right, scope) : right.ranges),
  ];
  if (condition.kind === 'using' && condition.alias) {
    const range = { name: condition.alias.name, columns: merged };
    checkDistinctNames(sides, [range]);
    sides.push(range);
  }
  const named = sides.filter(({ name }) => name !== null).map((range) => ({ ...range, qualifiedOnly: true }));
  return { plan, ranges: [...named, { name: null, columns }] };
}

function madeOptional({ plan, ranges }: Source, { level }: Scope): Range[] {
  const presence = new Presence(plan);
  level.presences.push(presence);
  return ranges.map((range) => ({ ...range, presence: range.presence ?? presence }));
}

/** Two tables may have one name if they are in different schemas, and neither has an alias. */
export function checkDistinctNames(earlier: readonly Range[], later: readonly Range[]): void {
  const clash = (a: Range, b: Range) =>
    a.name === b.name &&
    !(a.relation?.aliased === false && b.relation?.aliased === false && a.relation.schema !== b.relation.schema);
  const repeated = later.find((range) => range.name !== null && earlier.some((other) => clash(range, other)));
  if (repeated) throw new SqlError(SqlState.DuplicateAlias, `table name "${repeated.name}" specified more than once`);
}

function sharedNames(
  condition: Ast.Join['condition'],
  left: readonly RangeColumn[],
  right: readonly RangeColumn[],
): string[] {
  if (condition.kind === 'natural')
    return left.map(({ name }) => name).filter((name) => right.some((other) => other.name === name));
  const names = condition.kind === 'using' ? condition.columns.map(({ name }) => name) : [];
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return names;
  throw new SqlError(SqlState.DuplicateColumn, `column name "${repeated}" appears more than once in USING clause`);
}

function usingColumn(name: string, columns: readonly RangeColumn[], side: 'left' | 'right'): RangeColumn {
  const [column, other] = columns.filter((candidate) => candidate.name === name);
  if (other)
    throw new SqlError(
      SqlState.AmbiguousColumn,
      `common column name "${name}" appears more than once in ${side} table`,
    );
  if (column) return column;
  throw new SqlError(
    SqlState.UndefinedColumn,
    `column "${name}" specified in USING clause does not exist in ${side} table`,
  );
}

/** The one column that USING shows for a pair: that of the side which is always there. */
function merge(
  type: Ast.Join['type'],
  left: RangeColumn,
  right: RangeColumn,
  position: number,
  scope: Scope,
): { column: RangeColumn; equal: Expr } {
  const [a, b] = withStringsConverted(
    [left, right].map(({ expr }) => ({ expr, position })),
    scope.dialect,
  );
  const common = unify([a, b], 'JOIN/USING');
  const equal = compareOperands('=', a, b, position);
  const { name } = left;
  if (type === 'full')
    return {
      equal,
      column: { name, origin: null, expr: { kind: 'coalesce', type: common.type, terms: common.exprs } },
    };
  const fits = ({ expr }: RangeColumn) =>
    sameKind(expr.type, common.type) && typeModifier(expr.type) === typeModifier(common.type);
  const side = type === 'right' || (type === 'inner' && !fits(left) && fits(right)) ? right : left;
  return {
    equal,
    column: fits(side) ? side : { name, origin: null, expr: toExactly(side === left ? a : b, common.type) },
  };
}
