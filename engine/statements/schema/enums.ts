import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { EnumDefinition, ObjectId } from '../../catalog/definitions.ts';
import { dependentsIn } from '../../catalog/dependencies.ts';
import { withCurrentEnums } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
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
  await redefineEnum(context, { ...type, labels });
}

/** Also renews the copies of the type in the tables and views that use it. */
export async function redefineEnum(context: StatementContext, type: EnumDefinition): Promise<void> {
  const dependents = dependentsIn(context.catalog.version)({ object: type.id });
  const users = new Set(dependents.map(({ dependent }) => dependent.object));
  for (const id of users) await context.lock(id, 'access exclusive');
  context.transaction.define(type);
  for (const id of users) {
    const { version } = context.catalog;
    const user = version.find(id);
    if (user) context.transaction.define(withCurrentEnums(user, version));
  }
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
