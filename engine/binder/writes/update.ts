import { INT8 } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { filter, TRUE } from '../../plan/build.ts';
import type { Plan } from '../../plan/plan.ts';
import { bindSortKeys } from '../expressions/sort-keys.ts';
import { bindFrom, withPresenceMarkers } from '../queries/from.ts';
import { extend } from '../queries/outputs.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { assign } from '../typing/coercion.ts';
import { bindAssignments } from './assignments.ts';
import { bindRow, scanTarget, targetRange, withReturning } from './target.ts';

export function bindUpdate(node: Ast.Update, outer: Scope): BoundQuery {
  const { target, scope, rows } = bindAffectedRows(node, node.from, outer);
  const limited = bindLimit(node, scope);
  const { table, rowId } = target;
  const { shared, values, assigned } = bindAssignments(node.assignments, table, target.row, scope.in('UPDATE'));
  const { bindings, row } = bindRow(table, values, scope);
  const updated = scope.seeing(scope.ranges.with(0, targetRange(node.table, table, row, scope)));
  return withReturning(node.returning, updated, () => ({
    kind: 'modify',
    table,
    input: extend(extend(limited(rows()), shared), bindings),
    action: { kind: 'update', rowId, row, assigned },
  }));
}

/** ORDER BY and LIMIT, which choose among the rows that pass WHERE. */
function bindLimit({ orderBy, limit, from, position }: Ast.Update, scope: Scope): (rows: Plan) => Plan {
  if (from.length > 0 && (limit || orderBy.length > 0))
    throw syntaxError('UPDATE with FROM cannot have ORDER BY or LIMIT', position);
  const keys = bindSortKeys(orderBy, scope.in('UPDATE'));
  const count = limit && assign(scope.seeing([]).in('LIMIT').bind(limit), { name: 'LIMIT', type: INT8 });
  return (rows) => {
    const input: Plan = keys.length > 0 ? { kind: 'sort', input: rows, keys, top: null } : rows;
    return count ? { kind: 'limit', input, count, offset: null } : input;
  };
}

export function bindDelete(node: Ast.Delete, outer: Scope): BoundQuery {
  const { target, scope, rows } = bindAffectedRows(node, node.using, outer);
  const { table, rowId } = target;
  return withReturning(node.returning, scope, () => ({
    kind: 'modify',
    table,
    input: rows(),
    action: { kind: 'delete', rowId },
  }));
}

/** The target, joined to `others` and filtered. It is the first range of `scope`. */
function bindAffectedRows(node: Ast.Update | Ast.Delete, others: readonly Ast.FromItem[], outer: Scope) {
  const start = outer.nested();
  const target = scanTarget(node.table, start);
  const from = bindFrom(others, start, { plan: target.plan, ranges: [target.range] });
  const scope = start.seeing(from.ranges);
  const where = node.where ? scope.in('WHERE').condition(node.where) : TRUE;
  return { target, scope, rows: () => filter(withPresenceMarkers(from.plan, scope.level), where) };
}
