import { castFunction } from '../../../core/types/casts.ts';
import { OID, TEXT } from '../../../core/types/sql-type.ts';
import { bindScalar, type ScalarOptions } from '../../binder/bind.ts';
import { isLateLiteral } from '../../binder/typing/literals.ts';
import type { StoredExpr } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { isExpr, mapData } from '../../catalog/plain-data.ts';
import type { SequenceName } from '../../functions/connection-services.ts';
import { LOOK_UP_OBJECTS } from '../../functions/system/objects.ts';
import { NEXTVAL_BY_ID, NEXTVAL_BY_NAME } from '../../functions/system/sequences.ts';
import type * as Ast from '../../parser/ast.ts';
import { constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { findSequence } from '../../session/sequences.ts';
import type { StatementContext } from '../../session/statement-context.ts';

/** Binds an expression for the catalog to keep, and locks the objects that it will depend on. */
export async function bindStored(
  context: StatementContext,
  written: Ast.WrittenExpression & Pick<StoredExpr, 'dialect'>,
  options: Omit<ScalarOptions, 'catalog'>,
): Promise<StoredExpr> {
  const { text, dialect = context.catalog.dialect } = written;
  const expr = await withObjectsLocked(context, () =>
    pinSequences(
      context,
      pinLiterals(context, bindScalar(written.expression, { ...options, catalog: context.catalog.speaking(dialect) })),
    ),
  );
  return { expr, text, dialect };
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

/** A literal such as a time without its zone keeps the value that it has now. */
function pinLiterals({ callSettings }: StatementContext, expr: Expr): Expr {
  return mapData(expr, (part) => {
    if (!isExpr(part, 'cast') || !isLateLiteral(part)) return undefined;
    return constant(castFunction(TEXT, part.type, false, callSettings)(part.input.value), part.type);
  });
}

/** Makes `nextval('s')` and `nextval('s'::regclass)` call the sequence by its id. */
function pinSequences(context: StatementContext, expr: Expr): Expr {
  return mapData(expr, (part) => {
    if (!isExpr(part, 'call') || ![NEXTVAL_BY_NAME, NEXTVAL_BY_ID].includes(part.overload)) return undefined;
    const name = literalName(part.args[0]);
    if (name === null) return undefined;
    return { ...part, overload: NEXTVAL_BY_ID, args: [constant(findSequence(context, name).id, OID)] };
  });
}

function literalName(expr: Expr): SequenceName | null {
  if (expr.kind === 'cast') return literalName(expr.input);
  if (expr.kind === 'call' && expr.overload === LOOK_UP_OBJECTS) return literalName(expr.args[0]);
  if (expr.kind !== 'constant') return null;
  const value: unknown = Array.isArray(expr.value) ? (expr.value[0] ?? expr.value[1]) : expr.value;
  return typeof value === 'string' || typeof value === 'number' ? value : null;
}
