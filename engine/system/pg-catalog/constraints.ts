import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import { CatalogId } from '../built-in-ids.ts';
import { deferralOf } from '../definitions/constraints.ts';
import { expressionHandle } from '../definitions/stored.ts';
import { type ConstraintEntry, constrainedIds, constraintsIn, foreignKeyOf, numbersOf } from '../objects.ts';
import { bool, char, each, int2s, int4, name, nulls, oid, text } from '../system-relation.ts';

const ACTIONS = { noAction: 'a', restrict: 'r', cascade: 'c', setNull: 'n', setDefault: 'd' } as const;

function typeOf(constraint: ConstraintEntry): string {
  if (constraint.kind === 'key') return constraint.definition.primary ? 'p' : 'u';
  return constraint.kind === 'check' ? 'c' : 'f';
}

function actionOf(event: 'onUpdate' | 'onDelete'): (constraint: ConstraintEntry) => string {
  return (constraint) => (constraint.kind === 'foreignKey' ? ACTIONS[constraint.definition[event]] : ' ');
}

function parentNumbers(constraint: ConstraintEntry, catalog: DatabaseCatalog): number[] | undefined {
  const key = foreignKeyOf(constraint);
  return key && numbersOf(catalog.table(key.parent), key.parentColumns);
}

/** A key has the OID of its index. */
const constraints = each(constraintsIn).table(CatalogId.pg_constraint, 'pg_constraint', {
  oid: oid((it) => it.id),
  conname: name((it) => it.name),
  connamespace: oid((it) => it.table.schema),
  contype: char(typeOf),
  condeferrable: bool((it) => deferralOf(it) !== 'notDeferrable'),
  condeferred: bool((it) => deferralOf(it) === 'deferred'),
  convalidated: bool((it) => it.kind === 'key' || !it.definition.notValid),
  conrelid: oid((it) => it.table.id),
  contypid: oid(0),
  conindid: oid((it) => (it.kind === 'key' ? it.id : (foreignKeyOf(it)?.parentIndex ?? 0))),
  conparentid: oid(0),
  confrelid: oid((it) => foreignKeyOf(it)?.parent ?? 0),
  confupdtype: char(actionOf('onUpdate')),
  confdeltype: char(actionOf('onDelete')),
  confmatchtype: char((it) => foreignKeyOf(it)?.match[0] ?? ' '),
  conislocal: bool(true),
  coninhcount: int4(0),
  connoinherit: bool((it) => it.kind !== 'check'),
  conkey: int2s((it) => (constrainedIds(it).length > 0 ? numbersOf(it.table, constrainedIds(it)) : null)),
  confkey: int2s(parentNumbers),
  ...nulls('conpfeqop oid[], conppeqop oid[], conffeqop oid[], confdelsetcols int2[], conexclop oid[]'),
  conbin: text((it) => (it.kind === 'check' ? expressionHandle('check', it.id) : null)),
});

export const constraintRelations = [constraints];
