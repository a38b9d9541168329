import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { ColumnDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import { columnById, constraintsOf, findColumn, findConstraint } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { addIndex, checkKeyColumns } from './create-index.ts';
import { checkCondition, checkNoNulls } from './existing-rows.ts';
import { checkForeignKey, declareForeignKey, deferralOf } from './foreign-keys.ts';
import { checkLakehouseKey, keyState } from './key-rules.ts';
import { checkKeyFitsLayout } from './layout.ts';
import { candidateNames, claimFreeName, claimName } from './naming.ts';
import { replaceColumn } from './parts.ts';
import { withStorageParameters } from './properties.ts';
import { bindStored } from './stored-expressions.ts';

/** A new table has no rows to check. */
type Age = 'new' | 'existing';
type ConstraintOf<Kind> = Ast.Constraint & { readonly kind: Kind };

/** Keys come before foreign keys, which may refer to them. */
const ORDER = ['check', 'primary-key', 'unique', 'foreign-key'];

export async function addConstraints(
  context: StatementContext,
  tableId: ObjectId,
  constraints: readonly Ast.Constraint[],
  age: Age,
): Promise<void> {
  for (const constraint of constraints.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))) {
    const table = context.catalog.table(tableId);
    if (constraint.name) requireNoConstraint(table, constraint.name.name);
    if (constraint.kind === 'check') await addCheck(context, table, constraint, age);
    else if (constraint.kind === 'foreign-key') await addForeignKey(context, table, constraint, age);
    else await addKey(context, table, constraint, age);
  }
}

export function requireNoConstraint(table: TableDefinition, name: string): void {
  if (!findConstraint(table, name)) return;
  throw new SqlError(SqlState.DuplicateObject, `constraint "${name}" for relation "${table.name}" already exists`);
}

function freeConstraintName(table: TableDefinition, columns: readonly string[], label: string): string {
  const taken = new Set(constraintsOf(table).map(({ name }) => name));
  for (const candidates = candidateNames([table.name, ...columns], label); ; ) {
    const name = candidates.next().value;
    if (!taken.has(name)) return name;
  }
}

async function addCheck(
  context: StatementContext,
  table: TableDefinition,
  constraint: ConstraintOf<'check'>,
  age: Age,
): Promise<void> {
  const condition = await bindStored(context, constraint.condition, { clause: 'check constraints', table });
  const read = [...columnsIn(condition.expr)].map((id) => columnById(table, id).name);
  const name = constraint.name?.name ?? freeConstraintName(table, read.length === 1 ? read : [], 'check');
  const check = { id: await context.newId(), name, condition, notValid: age === 'existing' && constraint.notValid };
  if (age === 'existing' && !check.notValid) await checkCondition(context, table, check);
  context.transaction.define({ ...table, checks: [...table.checks, check] });
}

async function addForeignKey(
  context: StatementContext,
  table: TableDefinition,
  constraint: ConstraintOf<'foreign-key'>,
  age: Age,
): Promise<void> {
  const name =
    constraint.name?.name ??
    freeConstraintName(
      table,
      constraint.columns.map((column) => column.name),
      'fkey',
    );
  const notValid = age === 'existing' && constraint.notValid;
  const key = { ...(await declareForeignKey(context, table, name, constraint)), notValid };
  const child = { ...table, foreignKeys: [...table.foreignKeys, key] };
  context.transaction.define(child);
  if (age === 'existing' && !notValid) await checkForeignKey(context, child, key);
}

async function addKey(
  context: StatementContext,
  table: TableDefinition,
  constraint: ConstraintOf<'primary-key' | 'unique'>,
  age: Age,
): Promise<void> {
  const { position } = constraint;
  const primary = constraint.kind === 'primary-key';
  const written = deferralOf(constraint);
  const deferral = written === 'notDeferrable' ? undefined : written;
  if (primary && table.indexes.some(isPrimaryKey)) {
    throw new SqlError(
      SqlState.InvalidTableDefinition,
      `multiple primary keys for table "${table.name}" are not allowed`,
      { position },
    );
  }
  const columns = keyColumns(table, constraint, constraint.columns);
  const included = keyColumns(table, constraint, constraint.include);
  if (context.catalog.dialect.name === 'lakehouse') checkLakehouseKey(table, constraint, columns);
  checkKeyColumns(columns);
  const ids = columns.map(({ id }) => id);
  const state = keyState(context, constraint, age === 'new');
  if (primary && state.enabled) checkKeyFitsLayout(table, ids);
  const given = constraint.name?.name;
  // As in PostgreSQL, CREATE TABLE makes one index for two keys on the same columns.
  if (
    age === 'new' &&
    !given &&
    constraint.nullsDistinct &&
    table.indexes.some(
      (index) =>
        index.kind === 'key' && index.unique && index.deferral === deferral && index.columns.join() === ids.join(),
    )
  )
    return;

  if (given) await claimName(context, 'relation', table.schema, given);
  const words = (primary ? [table] : [table, ...columns, ...included]).map(({ name }) => name);
  const isTaken = (name: string) => findConstraint(table, name) !== undefined;
  await addIndex(context, table.id, {
    kind: 'key',
    id: await context.newId(),
    name:
      given ?? (await claimFreeName(context, table.schema, candidateNames(words, primary ? 'pkey' : 'key'), isTaken)),
    columns: ids,
    unique: state.enabled,
    primary: primary && state.enabled,
    constraint: true,
    state,
    deferral,
    nullsNotDistinct: !constraint.nullsDistinct,
    included: included.map(({ id }) => id),
    storageParameters: withStorageParameters(undefined, constraint.storageParameters),
  });
  if (primary) await forbidNulls(context, context.catalog.table(table.id), columns, age);
}

function keyColumns(
  table: TableDefinition,
  { kind, position }: Ast.Constraint,
  names: readonly Ast.Identifier[],
): ColumnDefinition[] {
  return names.map(({ name }, index) => {
    const column = findColumn(table, name);
    if (!column)
      throw new SqlError(SqlState.UndefinedColumn, `column "${name}" named in key does not exist`, { position });
    if (names.findIndex((other) => other.name === name) === index) return column;
    const message = `column "${name}" appears twice in ${kind.replace('-', ' ')} constraint`;
    throw new SqlError(SqlState.DuplicateColumn, message, { position });
  });
}

export async function forbidNulls(
  context: StatementContext,
  table: TableDefinition,
  columns: readonly ColumnDefinition[],
  age: Age,
): Promise<void> {
  let changed = table;
  for (const column of columns.filter(({ notNull }) => !notNull)) {
    if (age === 'existing') await checkNoNulls(context, table, column);
    changed = replaceColumn(changed, { ...column, notNull: true });
  }
  context.transaction.define(changed);
}
