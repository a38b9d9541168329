import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { type Address, partOf } from '../../catalog/dependencies.ts';
import { columnNamed, constraintNamed, findColumn, findConstraint } from '../../catalog/lookup.ts';
import { requireSqlWrites } from '../../ingestion/ingest-only.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { deletePartitions } from '../partitions.ts';
import { addColumn, alterColumn, renameColumn } from './alter-column.ts';
import { alterField } from './alter-field.ts';
import { checkComment } from './columns.ts';
import { addConstraints, requireNoConstraint } from './constraints.ts';
import { dropAll } from './drop-objects.ts';
import { checkCondition } from './existing-rows.ts';
import { checkForeignKey, deferralOf } from './foreign-keys.ts';
import { claimName } from './naming.ts';
import { changePart } from './parts.ts';
import { withoutOptions, withProperties, withStorageParameters } from './properties.ts';

type AnyObjectAction =
  'rename' | 'set-schema' | 'set-owner' | 'set-default-setting' | 'sequence-options' | 'add-label' | 'rename-label';
type TableAction = Ast.AlterAction & { readonly kind: Exclude<Ast.AlterAction['kind'], AnyObjectAction> };

export function alterTable(
  context: StatementContext,
  table: TableDefinition,
  action: TableAction,
): Promise<void> | void {
  const change = (fields: Partial<TableDefinition>) => context.transaction.define({ ...table, ...fields });
  if (/-(column|field)$/.test(action.kind)) requireSqlWrites(table, 'change the columns of');
  switch (action.kind) {
    case 'add-column':
      return addColumn(context, table, action);
    case 'alter-column':
      return alterColumn(context, table, columnNamed(table, action.name.name), action.change);
    case 'alter-field':
      return alterField(context, table, action);
    case 'drop-partitions':
      return deletePartitions(context, table, action.partitions, !action.ifExists);
    case 'drop-column':
    case 'drop-constraint':
      return dropPart(context, table, action);
    case 'add-constraint':
      return addConstraints(context, table.id, [action.constraint], 'existing');
    case 'rename-column':
      return renameColumn(context, table, action.name.name, action.to.name);
    case 'rename-constraint':
      return renameConstraint(context, table, action.name.name, action.to.name);
    case 'validate-constraint':
      return validateConstraint(context, table, action.name.name);
    case 'alter-constraint': {
      const constraint = constraintNamed(table, action.name.name);
      if (!('parent' in constraint)) throw wrongConstraint(table, constraint.name, 'foreign key');
      return change(changePart(table, constraint.id, { deferral: deferralOf(action) }));
    }
    case 'set-storage-parameters':
      return change({ storageParameters: withStorageParameters(table.storageParameters, action.options) });
    case 'reset-storage-parameters':
      return change({ storageParameters: withoutOptions(table.storageParameters ?? [], action.options) });
    case 'set-properties':
      return change({ properties: withProperties(table.properties, action.options) });
    case 'unset-properties':
      return change({ properties: withoutOptions(table.properties, action.options) });
    case 'set-comment':
      checkComment(context, action.text);
      return change({ comment: action.text || null });
    default:
      return unreachable(action);
  }
}

async function dropPart(
  context: StatementContext,
  table: TableDefinition,
  { kind, name: { name }, ifExists, cascade }: TableAction & { readonly kind: 'drop-column' | 'drop-constraint' },
): Promise<void> {
  const isColumn = kind === 'drop-column';
  if (ifExists && !(isColumn ? findColumn : findConstraint)(table, name)) {
    return context.notice(
      `${isColumn ? 'column' : 'constraint'} "${name}" of relation "${table.name}" does not exist, skipping`,
    );
  }
  const address = isColumn ? partOf(table.id, 'column', columnNamed(table, name).id) : constraintAddress(table, name);
  await dropAll(context, [address], cascade ? 'cascade' : 'restrict');
}

function constraintAddress(table: TableDefinition, name: string): Address {
  const constraint = constraintNamed(table, name);
  if ('kind' in constraint) return partOf(table.id, 'index', constraint.id);
  return partOf(table.id, 'parent' in constraint ? 'foreignKey' : 'check', constraint.id);
}

async function renameConstraint(
  context: StatementContext,
  table: TableDefinition,
  from: string,
  name: string,
): Promise<void> {
  const constraint = constraintNamed(table, from);
  if ('kind' in constraint) await claimName(context, 'relation', table.schema, name);
  requireNoConstraint(table, name);
  context.transaction.define(changePart(table, constraint.id, { name }));
}

async function validateConstraint(context: StatementContext, table: TableDefinition, name: string): Promise<void> {
  const constraint = constraintNamed(table, name);
  if ('kind' in constraint) throw wrongConstraint(table, name, 'foreign key or check');
  if (!constraint.notValid) return;
  if ('parent' in constraint) {
    await context.lock(constraint.parent, 'row share');
    await checkForeignKey(context, table, constraint);
  } else {
    await checkCondition(context, table, constraint);
  }
  context.transaction.define(changePart(table, constraint.id, { notValid: false }));
}

function wrongConstraint(table: TableDefinition, name: string, wanted: string): SqlError {
  return new SqlError(
    SqlState.WrongObjectType,
    `constraint "${name}" of relation "${table.name}" is not a ${wanted} constraint`,
  );
}
