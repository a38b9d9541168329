/**
 * `pg_catalog` and `information_schema`. Nothing here is stored: a relation is computed from the catalog, a column at a
 * time, when a query first reads it. The planner and the executor treat it as any other source of rows.
 */
import { assert } from '../../core/errors.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { INFORMATION_SCHEMA, PG_CATALOG, type SystemRelations } from '../catalog/database-catalog.ts';
import { type ObjectId, plainColumn, type SystemRelationDefinition } from '../catalog/definitions.ts';
import { sequenceOfSource, sequenceRow } from '../catalog/sequence-row.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { absentStandardViews } from './information-schema/absent.ts';
import { columnsView } from './information-schema/columns.ts';
import { constraintViews } from './information-schema/constraints.ts';
import { objectViews } from './information-schema/objects.ts';
import { lakewireWriters } from './lakewire-writers.ts';
import { absentRelations } from './pg-catalog/absent.ts';
import { activityRelations } from './pg-catalog/activity.ts';
import { attributeRelations } from './pg-catalog/attributes.ts';
import { classRelations } from './pg-catalog/classes.ts';
import { constraintRelations } from './pg-catalog/constraints.ts';
import { dependencyRelations } from './pg-catalog/dependencies.ts';
import { functionRelations } from './pg-catalog/functions.ts';
import { overviewRelations } from './pg-catalog/overviews.ts';
import { serverRelations } from './pg-catalog/server.ts';
import { typeRelations } from './pg-catalog/types.ts';
import type { SystemRelation } from './system-relation.ts';

const RELATIONS: readonly SystemRelation[] = [
  ...classRelations,
  ...attributeRelations,
  ...constraintRelations,
  ...typeRelations,
  ...functionRelations,
  ...dependencyRelations,
  ...serverRelations,
  ...overviewRelations,
  ...activityRelations,
  ...absentRelations,
  lakewireWriters,
  ...objectViews,
  columnsView,
  ...constraintViews,
  ...absentStandardViews,
];

const bySource = new Map(
  RELATIONS.map((relation) => [sourceOf(relation.schema, relation.name), { relation, definition: define(relation) }]),
);

const byId = new Map([...bySource.values()].map(({ definition }) => [definition.id, definition]));
assert(byId.size === RELATIONS.length, 'two system relations have the same name or OID');

export const systemRelations: SystemRelations = {
  all: [...byId.values()],
  named: (schema, name) =>
    schema === PG_CATALOG || schema === INFORMATION_SCHEMA
      ? bySource.get(sourceOf(schema, name))?.definition
      : undefined,
  withId: (id) => byId.get(id),
};

export function systemRows(source: string, context: StatementContext, fields: readonly number[]): Batch {
  const sequence = sequenceOfSource(source);
  if (sequence !== null) {
    const { counters } = context.session.engine.catalog;
    const { length, vectors } = sequenceRow(counters.position(context.catalog.version.get('sequence', sequence)));
    return { length, vectors: fields.map((field) => vectors[field]) };
  }
  const relation = bySource.get(source)?.relation;
  assert(relation, `there is no system relation ${source}`);
  return relation.read(context, fields);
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
    columns: columns.map(([column, type, hidden], index) => ({
      ...plainColumn(index + 1, column, type),
      hidden: hidden ?? column === 'tableoid',
    })),
  };
}
