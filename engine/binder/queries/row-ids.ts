/** Lets a query lock the rows that a view or a subquery in its FROM clause was made from. */
import { INT8 } from '../../../core/types/sql-type.ts';
import { ROW_ID, type TableDefinition } from '../../catalog/definitions.ts';
import { type ColumnFactory, passThrough, project } from '../../plan/build.ts';
import type { Column } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { mapChildren, outputColumns } from '../../plan/walk-plan.ts';
import { refused } from '../errors.ts';

export interface RowSource {
  readonly definition: TableDefinition;
  readonly rowId: Column;
}

const OBSTACLES: Partial<Record<Plan['kind'], string>> = {
  aggregate: 'grouping, DISTINCT or aggregate functions',
  window: 'window functions',
  unionAll: 'UNION/INTERSECT/EXCEPT',
};

/** The same rows, with the id of each table row that went into them. `clause` is for errors. */
export function withRowIds(root: Plan, clause: string, factory: ColumnFactory): { plan: Plan; sources: RowSource[] } {
  const sources: RowSource[] = [];
  const idsIn = (plan: Plan) => outputColumns(plan).filter(({ id }) => sources.some(({ rowId }) => rowId.id === id));
  const visit = (node: Plan): Plan => {
    if (node.kind === 'scan') {
      const known = node.columns.find(({ stored }) => stored === ROW_ID)?.column;
      const rowId = known ?? factory.create('row_id', INT8);
      sources.push({ definition: node.table, rowId });
      return known ? node : { ...node, columns: [...node.columns, { column: rowId, stored: ROW_ID }] };
    }
    if (node.kind === 'with') return { ...node, body: visit(node.body) };
    const obstacle = OBSTACLES[node.kind];
    if (obstacle) throw refused(`${clause} is not allowed with ${obstacle}`);
    const plan = mapChildren(node, visit);
    if (plan.kind === 'project') {
      const hidden = idsIn(plan.input).filter(({ id }) => !plan.outputs.some(({ column }) => column.id === id));
      return project(plan.input, [...plan.outputs, ...hidden.map(passThrough)]);
    }
    if (plan.kind === 'join' && nullableSides(plan).some((side) => idsIn(side).length > 0)) {
      throw refused(`${clause} cannot be applied to the nullable side of an outer join`);
    }
    return plan;
  };
  return { plan: visit(root), sources };
}

function nullableSides({ type, left, right }: Plan & { kind: 'join' }): Plan[] {
  if (type === 'inner') return [];
  return type === 'left' ? [right] : type === 'right' ? [left] : [left, right];
}
