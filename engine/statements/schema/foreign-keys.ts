import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castContext } from '../../../core/types/casts.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { nameOf } from '../../binder/errors.ts';
import type {
  ColumnDefinition,
  ForeignKeyDefinition,
  KeyIndexDefinition,
  ReferentialAction,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { columnById, findColumn } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { executing } from '../../session/execution.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { validateForeignKey } from '../../writes/references/checks.ts';
import { lockRelation } from '../locking.ts';
import { canCount } from './sequences.ts';

const ACTIONS: Readonly<Record<Ast.ReferentialAction, ReferentialAction>> = {
  'no-action': 'noAction',
  restrict: 'restrict',
  cascade: 'cascade',
  'set-null': 'setNull',
  'set-default': 'setDefault',
};

export function deferralOf(
  written: Pick<Ast.Constraint, 'deferrable' | 'initiallyDeferred'>,
): ForeignKeyDefinition['deferral'] {
  if (written.initiallyDeferred) return 'deferred';
  return written.deferrable ? 'immediate' : 'notDeferrable';
}

export async function declareForeignKey(
  context: StatementContext,
  child: TableDefinition,
  name: string,
  constraint: Ast.Constraint & { readonly kind: 'foreign-key' },
): Promise<ForeignKeyDefinition> {
  const parent = await lockRelation(context, constraint.table, 'share row exclusive');
  if (parent.kind !== 'table')
    throw new SqlError(SqlState.WrongObjectType, `referenced relation "${parent.name}" is not a table`);
  const { version } = context.catalog;
  if (version.isTemporary(child) !== version.isTemporary(parent)) {
    const kind = version.isTemporary(child) ? 'temporary' : 'permanent';
    throw new SqlError(
      SqlState.InvalidTableDefinition,
      `constraints on ${kind} tables may reference only ${kind} tables`,
    );
  }
  const columns = idsOf(child, constraint.columns);
  const named = idsOf(parent, constraint.referencedColumns);
  const index = referencedIndex(parent, named);
  const parentColumns = named.length === 0 ? index.columns : named;
  if (columns.length !== parentColumns.length) {
    throw new SqlError(
      SqlState.InvalidForeignKey,
      'number of referencing and referenced columns for foreign key disagree',
    );
  }
  const key: ForeignKeyDefinition = {
    id: await context.newId(),
    name,
    columns,
    parent: parent.id,
    parentColumns,
    parentIndex: index.id,
    match: constraint.matchFull ? 'full' : 'simple',
    onDelete: ACTIONS[constraint.onDelete],
    onUpdate: ACTIONS[constraint.onUpdate],
    deferral: deferralOf(constraint),
  };
  checkKeyTypes(child, parent, key);
  return key;
}

export function checkForeignKey(
  context: StatementContext,
  child: TableDefinition,
  key: ForeignKeyDefinition,
): Promise<void> {
  return executing(context, (execution) => validateForeignKey(child, key, execution), { latest: true });
}

export function checkKeyTypes(child: TableDefinition, parent: TableDefinition, key: ForeignKeyDefinition): void {
  key.columns.forEach((id, index) => {
    const [from, to] = [columnById(child, id), columnById(parent, key.parentColumns[index])];
    if (canRefer(from, to)) return;
    throw new SqlError(SqlState.DatatypeMismatch, `foreign key constraint "${key.name}" cannot be implemented`, {
      detail: `Key columns "${from.name}" and "${to.name}" are of incompatible types: ${nameOf(from.type)} and ${nameOf(to.type)}.`,
    });
  });
}

function canRefer({ type: from }: ColumnDefinition, { type: to }: ColumnDefinition): boolean {
  return (canCount(from) && canCount(to)) || castContext(withoutModifiers(from), withoutModifiers(to)) === 'implicit';
}

function idsOf(table: TableDefinition, names: readonly Ast.Identifier[]): number[] {
  return names.map(({ name }) => {
    const column = findColumn(table, name);
    if (column) return column.id;
    throw new SqlError(
      SqlState.UndefinedColumn,
      `column "${name}" referenced in foreign key constraint does not exist`,
    );
  });
}

/** No columns stand for the primary key. */
function referencedIndex({ name, indexes }: TableDefinition, columns: readonly number[]): KeyIndexDefinition {
  const keys = indexes.filter((index) => index.kind === 'key').filter(({ unique, predicate }) => unique && !predicate);
  const deferrable = (what: string) =>
    new SqlError(
      SqlState.ObjectNotInPrerequisiteState,
      `cannot use a deferrable ${what} for referenced table "${name}"`,
    );
  if (columns.length === 0) {
    const primary = keys.find((index) => index.primary);
    if (primary?.deferral) throw deferrable('primary key');
    if (primary) return primary;
    throw new SqlError(SqlState.UndefinedObject, `there is no primary key for referenced table "${name}"`);
  }
  const matches = keys.filter((index) => index.columns.toSorted().join() === columns.toSorted().join());
  const found = matches.find(({ deferral }) => !deferral);
  if (found) return found;
  if (matches.length > 0) throw deferrable('unique constraint');
  throw new SqlError(
    SqlState.InvalidForeignKey,
    `there is no unique constraint matching given keys for referenced table "${name}"`,
  );
}
