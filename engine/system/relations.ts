import { assert } from '../../core/errors.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { INFORMATION_SCHEMA, PG_CATALOG, type SystemRelations } from '../catalog/database-catalog.ts';
import { type ObjectId, plainColumn, type SystemRelationDefinition } from '../catalog/definitions.ts';
import { sequenceOfSource, sequenceRow } from '../catalog/sequence-row.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lakewireTables } from './lakewire-tables.ts';
import type { SystemRelation } from './system-relation.ts';

const RELATIONS: readonly SystemRelation[] = [lakewireTables];

const bySource = new Map(
  RELATIONS.map((relation) => [sourceOf(relation.schema, relation.name), { relation, definition: define(relation) }]),
);

const byId = new Map([...bySource.values()].map(({ definition }) => [definition.id, definition]));

export const systemRelations: SystemRelations = {
  named: (schema, name) =>
    schema === PG_CATALOG || schema === INFORMATION_SCHEMA
      ? bySource.get(sourceOf(schema, name))?.definition
      : undefined,
  withId: (id) => byId.get(id),
};

export function systemRows(source: string, context: StatementContext): Batch {
  const sequence = sequenceOfSource(source);
  if (sequence !== null) {
    const position = context.session.engine.catalog.counters.position(
      context.catalog.version.get('sequence', sequence),
    );
    return sequenceRow(position);
  }
  const relation = bySource.get(source)?.relation;
  assert(relation, `there is no system relation ${source}`);
  return batchOf(Object.values(relation.columns), relation.rows(context));
}

function sourceOf(schema: ObjectId, name: string): string {
  return `${schema === PG_CATALOG ? 'pg_catalog' : 'information_schema'}.${name}`;
}

function define({ id, schema, name, columns }: SystemRelation): SystemRelationDefinition {
  return {
    kind: 'system',
    id,
    schema,
    name,
    comment: null,
    source: sourceOf(schema, name),
    columns: Object.entries(columns).map(([column, type], index) => plainColumn(index + 1, column, type)),
  };
}
