import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import { filter, TRUE } from '../../plan/build.ts';
import { bindSpecification, defineWindows } from '../expressions/windows.ts';
import { Level } from '../level.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { bindFrom, withPresenceMarkers } from './from.ts';
import { bindGroupBy } from './group-by.ts';
import { checkLockable } from './locking.ts';
import { bindOrdering, isBare } from './ordering.ts';
import { asTable } from './outputs.ts';
import { planSelect } from './select.ts';
import { bindItems, SelectList } from './select-list.ts';
import { bindSetOperation } from './set-operations.ts';
import { bindValues } from './values.ts';

export function bindQuery(query: Ast.Query, outer: Scope): BoundQuery {
  const { body } = query;
  if (body.kind === 'select') return bindSelect(query, body, outer.nested(new Level(query.locking)));
  checkLockable(query.locking, body.kind === 'values' ? 'VALUES' : 'UNION/INTERSECT/EXCEPT');
  const rows = body.kind === 'values' ? bindValues(body, outer) : bindSetOperation(body, outer);
  return isBare({ ...query, with: null }) ? rows : orderRows(query, rows, outer.nested());
}

function bindSelect(query: Ast.Query, select: Ast.Select, start: Scope): BoundQuery {
  const { level } = start;
  const from = bindFrom(select.from, start);
  const scope = start.seeing(from.ranges);
  defineWindows(select.windows, level);
  level.where = select.where;
  const list = new SelectList(bindItems(select.items, scope.in('SELECT')));
  const where = select.where ? scope.in('WHERE').condition(select.where) : TRUE;
  level.aliases = select.items;
  const qualify = select.qualify && scope.in('QUALIFY').condition(select.qualify);
  const having = select.having && scope.in('HAVING').condition(select.having);
  const ordering = bindOrdering(query, list, scope);
  const groupBy = bindGroupBy(select, list, scope.in('GROUP BY'));
  level.aliases = [];
  // A window that nothing uses must still make sense.
  for (const specification of level.namedWindows.values()) bindSpecification(specification, scope);
  const input = filter(withPresenceMarkers(from.plan, level), where);
  return planSelect({ input, list, groupBy, having, qualify, ordering }, scope);
}

/** ORDER BY and LIMIT around VALUES or a set operation. */
function orderRows(query: Ast.Query, rows: BoundQuery, start: Scope): BoundQuery {
  const { plan, columns } = asTable(rows, start.columns);
  const scope = start.seeing([start.level.add({ name: null, columns })]);
  const list = new SelectList(columns.map((column, index) => ({ ...column, position: rows.outputs[index].position })));
  const ordering = bindOrdering(query, list, scope);
  if (query.body.kind === 'set-operation' && list.entries.length > list.width) {
    throw new SqlError(SqlState.FeatureNotSupported, 'invalid UNION/INTERSECT/EXCEPT ORDER BY clause', {
      position: list.entries[list.width].position,
      detail: 'Only result column names can be used, not expressions or functions.',
      hint: 'Add the expression/function to every SELECT, or move the UNION into a FROM clause.',
    });
  }
  return planSelect({ input: plan, list, groupBy: null, having: null, ordering }, scope);
}
