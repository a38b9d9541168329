import { unreachable } from '../../../core/errors.ts';
import { INT4 } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { compare, constant, FALSE, filter, ifElse, isNull, not, TRUE } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { MergeOperation } from '../../plan/modify.ts';
import { bindFromItem, withPresenceMarkers } from '../queries/from.ts';
import { checkDistinctNames, joinPlans } from '../queries/joins.ts';
import { extend } from '../queries/outputs.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { startOf } from '../typing/operand.ts';
import { bindAssignments, bindWritten, type NewRow } from './assignments.ts';
import { completeRow, insertedColumns, insertedValue } from './inserted-row.ts';
import { bindRow, type ScannedTarget, scanTarget } from './target.ts';

interface Change extends NewRow {
  readonly operation: number;
}

/** Joins the source to the target, numbers each row by the first WHEN that holds, and computes what that one says. */
export function bindMerge(node: Ast.Merge, outer: Scope): BoundQuery {
  if (node.with?.recursive) throw syntaxError('WITH RECURSIVE is not supported for MERGE statement');
  checkReachable(node.clauses);
  const start = outer.nested();
  const target = scanTarget(node.table, start);
  const source = bindFromItem(node.source, start);
  checkDistinctNames([target.range], source.ranges);
  const both = start.seeing([...source.ranges, target.range]);
  const on = both.in('JOIN conditions').condition(node.on, 'JOIN/ON');

  const { table, rowId } = target;
  const clauses = node.clauses.map(({ matched, condition, action }) => {
    const scope = matched ? both : start.seeing(source.ranges);
    const extra = condition ? scope.in('MERGE WHEN conditions').condition(condition, 'WHEN') : TRUE;
    // A CASE, since the condition may fail on rows that it is not meant for.
    const when = ifElse(matched ? not(isNull(rowId)) : isNull(rowId), extra, FALSE);
    return { when, change: bindChange(action, target, scope) };
  });
  const branches = clauses.map(({ when, change }, index) => ({ when, result: constant(change && index, INT4) }));
  const chosen = start.columns.bind('clause', { kind: 'case', type: INT4, branches, otherwise: constant(null, INT4) });
  const changes = clauses.flatMap(({ change }, index) =>
    change ? [{ ...change, when: compare('=', chosen.column, constant(index, INT4)) }] : [],
  );

  const choose = (pick: (change: Change) => Expr, otherwise: Expr): Expr => {
    const differing = changes
      .map((change) => ({ when: change.when, result: pick(change) }))
      .filter(({ result }) => result !== otherwise);
    return differing.length === 0 ? otherwise : { kind: 'case', type: otherwise.type, branches: differing, otherwise };
  };
  const shared = changes.flatMap(({ shared, when }) =>
    shared.map(({ column, expr }) => ({ column, expr: ifElse(when, expr, constant(null, expr.type)) })),
  );
  const operation = start.columns.bind(
    'operation',
    choose((change) => constant(change.operation, INT4), constant(null, INT4)),
  );
  const { bindings, row } = bindRow(
    table,
    target.row.map((old, index) => choose(({ values }) => values[index], old)),
    start,
  );

  const assigned = [...new Set(changes.flatMap((change) => change.assigned))];

  const joinType = node.clauses.every(({ matched }) => matched) ? 'inner' : 'left';
  const joined = joinPlans(joinType, withPresenceMarkers(source.plan, start.level), target.plan, on);
  const acted = filter(extend(joined, [chosen]), not(isNull(chosen.column)));
  const input = extend(extend(acted, shared), [operation, ...bindings]);
  return {
    plan: {
      kind: 'modify',
      table,
      input,
      action: { kind: 'merge', operation: operation.column, rowId, row, assigned },
    },
    outputs: [],
  };
}

function checkReachable(clauses: readonly Ast.MergeClause[]): void {
  const closed = new Set<boolean>();
  for (const { matched, condition } of clauses) {
    if (closed.has(matched)) throw syntaxError('unreachable WHEN clause specified after unconditional WHEN clause');
    if (condition === null) closed.add(matched);
  }
}

/** Null for DO NOTHING. */
function bindChange(action: Ast.MergeClause['action'], { table, row }: ScannedTarget, scope: Scope): Change | null {
  switch (action.kind) {
    case 'nothing':
      return null;
    case 'delete':
      return { operation: MergeOperation.Delete, shared: [], assigned: [], values: row };
    case 'update':
      return {
        operation: MergeOperation.Update,
        ...bindAssignments(action.assignments, table, row, scope.in('UPDATE')),
      };
    case 'insert': {
      const nodes = action.values ?? [];
      const targets = insertedColumns(table, action.columns, nodes.map(startOf));
      const given = nodes.map((value, index) =>
        insertedValue(targets[index], bindWritten(value, scope.in('INSERT')), action.overriding, scope.dialect),
      );
      return { operation: MergeOperation.Insert, shared: [], assigned: [], values: completeRow(table, targets, given) };
    }
    default:
      return unreachable(action);
  }
}
