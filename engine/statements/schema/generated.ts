import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { ColumnDefinition, Generation, TableDefinition } from '../../catalog/definitions.ts';
import { columnById } from '../../catalog/lookup.ts';
import { overloadById, overloadName } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { TRUE } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsIn, ownVolatility, someExpr } from '../../plan/walk-expr.ts';
import { executing } from '../../session/execution.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { generatorOf } from '../../tables/generation.ts';
import { scanWhere } from '../../writes/partitions.ts';
import { bindStored } from './stored-expressions.ts';

/** `table` has the column, and `isGenerated` tells which of its columns are generated too. */
export async function bindGeneration(
  context: StatementContext,
  table: TableDefinition,
  target: ColumnDefinition,
  written: Ast.WrittenExpression,
  isGenerated: (column: ColumnDefinition) => boolean,
): Promise<Generation> {
  const stored = await bindStored(context, written, { clause: 'column generation expressions', table, target });
  const { position } = written.expression;
  const nested = [...columnsIn(stored.expr)].map((id) => columnById(table, id)).find(isGenerated);
  if (nested) {
    throw new SqlError(
      SqlState.InvalidObjectDefinition,
      `cannot use generated column "${nested.name}" in column generation expression`,
      {
        position,
        detail: 'A generated column cannot reference another generated column.',
      },
    );
  }
  if (someExpr(stored.expr, isUnrepeatable)) {
    throw new SqlError(SqlState.InvalidObjectDefinition, 'generation expression is not immutable', { position });
  }
  return { ...stored, timeZone: context.callSettings.timeZone };
}

/** Of the stable functions, those that depend only on the time zone are allowed, since the column keeps its zone. */
function isUnrepeatable(expr: Expr): boolean {
  if (expr.kind !== 'call' || ownVolatility(expr) === 'immutable') return false;
  const overload = overloadById(expr.overload);
  if (overload.kind !== 'scalar' || overload.volatility === 'volatile' || overload.connection) return true;
  const name = overloadName(expr.overload);
  return expr.args.length === 0 || /^(current_|local)/.test(name) || (name === 'age' && expr.args.length === 1);
}

/** Fails as reading the column would, for any row that the table has. */
export async function checkGeneration(
  context: StatementContext,
  table: TableDefinition,
  generated: Generation,
): Promise<void> {
  const generator = generatorOf(generated);
  const relation = { plan: scanWhere(table, generator.inputs, TRUE), columns: generator.inputs };
  await executing(
    context,
    async (execution) => {
      for await (const batch of execution.run(relation)) generator.compute(batch);
    },
    { latest: true },
  );
}
