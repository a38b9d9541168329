import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INT8, type SqlType } from '../../../core/types/sql-type.ts';
import { typeName } from '../../../core/types/type-info.ts';
import { resolveType } from '../../binder/resolve-type.ts';
import type { ObjectId, SequenceDefinition } from '../../catalog/definitions.ts';
import { columnNamed } from '../../catalog/lookup.ts';
import { invalidParameter } from '../../functions/errors.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockTable } from '../locking.ts';
import { claimName, schemaFor } from './naming.ts';

type Bounds = Pick<SequenceDefinition, 'type' | 'start' | 'increment' | 'min' | 'max' | 'cache' | 'cycle'>;

const LARGEST = new Map([
  ['int2', 2n ** 15n - 1n],
  ['int4', 2n ** 31n - 1n],
  ['int8', 2n ** 63n - 1n],
]);

export function canCount(type: SqlType): boolean {
  return LARGEST.has(type.kind);
}

export async function createSequence(context: StatementContext, statement: Ast.CreateSequence): Promise<void> {
  const { name, options } = statement;
  const schema = await schemaFor(context, name, statement.temporary);
  if (!(await claimName(context, 'relation', schema, name.name, statement.ifNotExists))) return;
  const type = options.type ? resolveType(options.type, context.catalog) : INT8;
  const ownedBy = await ownerOf(context, schema, options.ownedBy ?? null);
  await defineSequence(context, { schema, name: name.name, type, ownedBy }, options);
}

export async function defineSequence(
  context: StatementContext,
  basics: Pick<SequenceDefinition, 'schema' | 'name' | 'type' | 'ownedBy'>,
  options: Ast.SequenceOptions,
): Promise<SequenceDefinition> {
  const bounds = boundsOf(basics.type, options, null);
  const first = options.restart ?? bounds.start;
  checkWithin('RESTART', first, bounds);
  const id = await context.newId();
  const sequence: SequenceDefinition = {
    kind: 'sequence',
    id,
    ...basics,
    ...bounds,
    counter: { id, first },
    comment: null,
  };
  context.transaction.define(sequence);
  return sequence;
}

export async function alterSequence(
  context: StatementContext,
  id: ObjectId,
  options: Ast.SequenceOptions,
  newType?: SqlType,
): Promise<void> {
  await context.lock(id, 'share row exclusive');
  const old = context.catalog.version.get('sequence', id);
  const bounds = boundsOf(
    newType ?? (options.type ? resolveType(options.type, context.catalog) : old.type),
    options,
    old,
  );
  const restart = options.restart === undefined ? null : (options.restart ?? bounds.start);
  checkWithin('RESTART', restart ?? context.session.engine.catalog.counters.position(old).last, bounds);
  const counter = restart === null ? old.counter : { id: await context.newId(), first: restart };
  if (options.ownedBy !== undefined && isIdentity(context, old)) {
    throw new SqlError(SqlState.FeatureNotSupported, 'cannot change ownership of identity sequence');
  }
  const ownedBy = options.ownedBy === undefined ? old.ownedBy : await ownerOf(context, old.schema, options.ownedBy);
  context.transaction.define({ ...old, ...bounds, counter, ownedBy });
}

export function isIdentity({ catalog }: StatementContext, { ownedBy }: SequenceDefinition): boolean {
  return (
    ownedBy !== null &&
    catalog.table(ownedBy.table).columns.some(({ id, identity }) => identity && id === ownedBy.column)
  );
}

async function ownerOf(
  context: StatementContext,
  schema: ObjectId,
  owner: Exclude<Ast.SequenceOptions['ownedBy'], undefined>,
): Promise<SequenceDefinition['ownedBy']> {
  if (owner === null) return null;
  const table = await lockTable(context, owner.table, 'access share');
  if (table.schema === schema) return { table: table.id, column: columnNamed(table, owner.column.name).id };
  throw new SqlError(SqlState.ObjectNotInPrerequisiteState, 'sequence must be in same schema as table it is linked to');
}

function boundsOf(type: SqlType, options: Ast.SequenceOptions, old: Bounds | null): Bounds {
  const largest = LARGEST.get(type.kind);
  if (largest === undefined) throw invalidParameter('sequence type must be smallint, integer, or bigint');
  const increment = options.increment ?? old?.increment ?? 1n;
  if (increment === 0n) throw invalidParameter('INCREMENT must not be zero');

  // A limit that was the end of the old type moves to the end of the new one.
  const oldLargest = old ? LARGEST.get(old.type.kind) : undefined;
  const keptMax = old && old.max === oldLargest ? largest : old?.max;
  const keptMin = old && ~old.min === oldLargest ? ~largest : old?.min;
  const max = (options.maximum === undefined ? keptMax : options.maximum) ?? (increment > 0n ? largest : -1n);
  const min = (options.minimum === undefined ? keptMin : options.minimum) ?? (increment > 0n ? 1n : ~largest);
  for (const [word, limit] of [['MAXVALUE', max] as const, ['MINVALUE', min] as const]) {
    if (limit <= largest && limit >= ~largest) continue;
    throw invalidParameter(`${word} (${limit}) is out of range for sequence data type ${typeName(type)}`);
  }
  if (min >= max) throw invalidParameter(`MINVALUE (${min}) must be less than MAXVALUE (${max})`);

  const start = options.start ?? old?.start ?? (increment > 0n ? min : max);
  checkWithin('START', start, { min, max });
  const cache = options.cache ?? old?.cache ?? 1n;
  if (cache <= 0n) throw invalidParameter(`CACHE (${cache}) must be greater than zero`);
  return { type, start, increment, min, max, cache, cycle: options.cycle ?? old?.cycle ?? false };
}

function checkWithin(word: string, value: bigint, { min, max }: Pick<Bounds, 'min' | 'max'>): void {
  if (value < min) throw invalidParameter(`${word} value (${value}) cannot be less than MINVALUE (${min})`);
  if (value > max) throw invalidParameter(`${word} value (${value}) cannot be greater than MAXVALUE (${max})`);
}
