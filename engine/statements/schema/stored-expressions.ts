import { OID } from '../../../core/types/sql-type.ts';
import { bindScalar, type ScalarOptions } from '../../binder/bind.ts';
import type { ColumnDefinition, StoredExpr } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { isExpr, mapData } from '../../catalog/plain-data.ts';
import { NEXTVAL_BY_ID, NEXTVAL_BY_NAME } from '../../functions/system/sequences.ts';
import type * as Ast from '../../parser/ast.ts';
import { constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { findSequence } from '../../session/sequences.ts';
import type { StatementContext } from '../../session/statement-context.ts';

/** Binds an expression for the catalog to keep, and locks the objects that it will depend on. */
export async function bindStored(
  context: StatementContext,
  written: Ast.WrittenExpression,
  options: Omit<ScalarOptions, 'catalog'>,
): Promise<StoredExpr> {
  const expr = await withObjectsLocked(context, () =>
    pinSequences(context, bindScalar(written.expression, { ...options, catalog: context.catalog })),
  );
  return { expr, text: written.text };
}

export async function bindDefault(
  context: StatementContext,
  written: Ast.WrittenExpression,
  target: Pick<ColumnDefinition, 'name' | 'type'>,
): Promise<StoredExpr | null> {
  if (written.expression.kind === 'null') return null;
  return bindStored(context, written, { clause: 'DEFAULT expressions', target });
}

/** Resolves something that may name enum types or sequences, and keeps those from changing until the commit. */
export async function withObjectsLocked<Data>(context: StatementContext, resolve: () => Data): Promise<Data> {
  for (;;) {
    const { catalog } = context;
    const data = resolve();
    for (const { object } of objectsIn(data)) await context.lock(object, 'access share');
    if (context.catalog === catalog) return data;
  }
}

function pinSequences(context: StatementContext, expr: Expr): Expr {
  return mapData(expr, (part) => {
    if (!isExpr(part, 'call') || part.overload !== NEXTVAL_BY_NAME) return undefined;
    const [name] = part.args;
    if (name.kind !== 'constant' || typeof name.value !== 'string') return undefined;
    return { ...part, overload: NEXTVAL_BY_ID, args: [constant(findSequence(context, name.value).id, OID)] };
  });
}
