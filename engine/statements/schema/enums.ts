import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Definition, EnumDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import { dependentsIn, expressionsOf } from '../../catalog/dependencies.ts';
import { enumsIn, withCurrentEnums } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { PreparedQuery } from '../../session/prepared-query.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { STAR, selectFrom } from '../syntax.ts';
import { rebuildIndex } from './create-index.ts';
import { claimName, schemaFor } from './naming.ts';

const LONGEST_LABEL_BYTES = 63;

export async function createEnum(context: StatementContext, { name, labels: texts }: Ast.CreateEnum): Promise<void> {
  const schema = await schemaFor(context, name);
  await claimName(context, 'type', schema, name.name);
  const seen = new Set<string>();
  for (const text of texts) checkNewLabel(text, seen.size === seen.add(text).size);
  const id = await firstOfTwoIds(context);
  const labels = texts.map((label, index) => ({ id: index + 1, label }));
  context.transaction.define({ kind: 'enum', id, schema, name: name.name, labels, comment: null });
}

async function firstOfTwoIds(context: StatementContext): Promise<ObjectId> {
  const first = await context.newId();
  return (await context.newId()) === first + 1 ? first : firstOfTwoIds(context);
}

type LabelAction = Extract<Ast.AlterAction, { readonly kind: 'add-label' | 'rename-label' }>;

export async function alterLabels(context: StatementContext, type: EnumDefinition, action: LabelAction): Promise<void> {
  const labels = [...type.labels];
  const isTaken = (text: string) => labels.some(({ label }) => label === text);
  if (action.kind === 'rename-label') {
    const index = indexOfLabel(type, action.label);
    checkNewLabel(action.to, isTaken(action.to));
    labels[index] = { id: labels[index].id, label: action.to };
  } else if (action.ifNotExists && isTaken(action.label)) {
    return context.notice(`enum label "${action.label}" already exists, skipping`, SqlState.DuplicateObject);
  } else {
    const { label, neighbor } = action;
    checkNewLabel(label, isTaken(label));
    const index = neighbor ? indexOfLabel(type, neighbor.label) + (neighbor.side === 'after' ? 1 : 0) : labels.length;
    labels.splice(index, 0, { id: labels.length + 1, label });
  }
  const users = await redefineEnum(context, { ...type, labels });
  if (action.kind === 'rename-label') requireViewsIntact(context);
  if (type.labels.every(({ id }, index) => id === labels[index].id)) return;
  for (const user of users) if (user.kind === 'table') await reorderKeys(context, user, type);
}

/** A key holds the position of a label, and the positions have moved. */
async function reorderKeys(context: StatementContext, table: TableDefinition, type: EnumDefinition): Promise<void> {
  for (const index of table.indexes) {
    const types = table.columns.filter(({ id }) => index.columns.includes(id)).map((column) => column.type);
    if (enumsIn([types, expressionsOf(index)]).has(type.id)) await rebuildIndex(context, table.id, index);
  }
}

/** A view is kept as text, in which the old label would no longer be valid. */
function requireViewsIntact(context: StatementContext): void {
  const { catalog } = context;
  for (const view of catalog.version.all('view')) {
    const schema = catalog.schemaName(view.schema);
    if (catalog.findSchema(schema) !== view.schema) continue;
    try {
      new PreparedQuery(selectFrom({ database: null, schema, name: view.name, position: 0 }, [STAR]), null).bind(
        context,
      );
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      throw notSupported(`renaming an enum label that view "${view.name}" uses`);
    }
  }
}

/** Also renews the copies of the type in the tables and views that use it, and returns those. */
export async function redefineEnum(context: StatementContext, type: EnumDefinition): Promise<Definition[]> {
  const dependents = dependentsIn(context.catalog.version)({ object: type.id });
  const users = new Set(dependents.map(({ dependent }) => dependent.object));
  for (const id of users) await context.lock(id, 'access exclusive');
  context.transaction.define(type);
  const { version } = context.catalog;
  const renewed = [...users].flatMap((id) => withCurrentEnums(version.find(id), version) ?? []);
  context.transaction.change(new Map(renewed.map((user) => [user.id, user])));
  return renewed;
}

function indexOfLabel({ labels }: EnumDefinition, text: string): number {
  const index = labels.findIndex(({ label }) => label === text);
  if (index < 0) throw new SqlError(SqlState.InvalidParameterValue, `"${text}" is not an existing enum label`);
  return index;
}

function checkNewLabel(label: string, isTaken: boolean): void {
  if (isTaken) throw new SqlError(SqlState.DuplicateObject, `enum label "${label}" already exists`);
  if (Buffer.byteLength(label) <= LONGEST_LABEL_BYTES) return;
  throw new SqlError(SqlState.InvalidName, `invalid enum label "${label}"`, {
    detail: `Labels must be ${LONGEST_LABEL_BYTES} bytes or less.`,
  });
}
