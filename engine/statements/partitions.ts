import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { bindScalar } from '../binder/bind.ts';
import { invalidReference } from '../binder/errors.ts';
import type { PartitionField, TableDefinition } from '../catalog/definitions.ts';
import { columnById } from '../catalog/lookup.ts';
import { requireSqlWrites } from '../ingestion/ingest-only.ts';
import type * as Ast from '../parser/ast.ts';
import { and } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import { executing } from '../session/execution.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { deleteWhere } from '../writes/partitions.ts';

/** The conditions of one PARTITION clause, over the table's stored columns. */
export function partitionCondition(
  context: StatementContext,
  table: TableDefinition,
  terms: readonly Ast.Expression[],
): Expr {
  const fields = requirePartitions(table);
  const condition = and(
    terms.map((term) => bindScalar(term, { catalog: context.catalog, clause: 'PARTITION clauses', table })),
  );
  // A condition on the input of a transform could take a part of a partition.
  const stray = [...columnsIn(condition)].find(
    (id) => !fields.some(({ column, transform }) => column === id && !transform),
  );
  if (stray === undefined) return condition;
  throw invalidReference(`"${columnById(table, stray).name}" is not a partition column of table "${table.name}"`);
}

export function requirePartitions({ name, layout }: TableDefinition): readonly PartitionField[] {
  if (layout && layout.partitions.length > 0) return layout.partitions;
  throw new SqlError(SqlState.WrongObjectType, `table "${name}" is not partitioned`);
}

/** The table is locked against writers. With `mustExist`, a clause that finds no rows is an error. */
export async function deletePartitions(
  context: StatementContext,
  table: TableDefinition,
  clauses: readonly (readonly Ast.Expression[])[],
  mustExist = false,
): Promise<void> {
  requireSqlWrites(table, 'delete partitions of');
  for (const terms of clauses) {
    const condition = partitionCondition(context, table, terms);
    const count = await executing(context, (execution) => deleteWhere(table, condition, null, execution), {
      latest: true,
    });
    if (count > 0 || !mustExist) continue;
    throw new SqlError(SqlState.UndefinedObject, `table "${table.name}" has no such partition`, {
      position: terms[0].position,
      hint: 'A partition exists only while it has rows.',
    });
  }
}
