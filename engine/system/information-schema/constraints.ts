import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ColumnDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { columnById } from '../../catalog/lookup.ts';
import { ACTION_WORDS, constraintDefinition, deferralOf } from '../definitions/constraints.ts';
import {
  allOf,
  type ConstraintEntry,
  constrainedIds,
  constraintsById,
  constraintsIn,
  findRelation,
  foreignKeyOf,
  isOthersSchema,
  numberOf,
  withColumns,
} from '../objects.ts';
import { type Columns, each, int4, name, varchar, yesOrNo } from '../system-relation.ts';
import { naming } from './naming.ts';

interface OfTable {
  readonly name: string;
  readonly table: TableDefinition;
}

/** The standard counts NOT NULL as a check. */
type Constraint = ConstraintEntry | (OfTable & { readonly kind: 'notNull'; readonly column: ColumnDefinition });

function declared(catalog: DatabaseCatalog): ConstraintEntry[] {
  return constraintsIn(catalog).filter(({ table }) => !isOthersSchema(catalog, table.schema));
}

function withNotNulls(catalog: DatabaseCatalog): Constraint[] {
  const notNulls = withColumns(allOf('table')(catalog))
    .filter(({ relation, column }) => column.notNull && !isOthersSchema(catalog, relation.schema))
    .map(({ relation: table, column }): Constraint => {
      return { kind: 'notNull', name: `${table.schema}_${table.id}_${numberOf(column)}_not_null`, table, column };
    });
  return [...declared(catalog), ...notNulls];
}

const CONSTRAINT = naming('constraint', (it: OfTable) => ({ schema: it.table.schema, name: it.name }));
const TABLE = naming('table', (it: OfTable) => it.table);

function typeOf(constraint: Constraint): string {
  if (constraint.kind === 'key') return constraint.definition.primary ? 'PRIMARY KEY' : 'UNIQUE';
  return constraint.kind === 'foreignKey' ? 'FOREIGN KEY' : 'CHECK';
}

const tableConstraints = each(withNotNulls).standardView(13_020, 'table_constraints', {
  ...CONSTRAINT,
  ...TABLE,
  constraint_type: varchar(typeOf),
  is_deferrable: yesOrNo((it) => it.kind !== 'notNull' && deferralOf(it) !== 'notDeferrable'),
  initially_deferred: yesOrNo((it) => it.kind !== 'notNull' && deferralOf(it) === 'deferred'),
  enforced: yesOrNo(true),
  nulls_distinct: yesOrNo((it) =>
    it.kind === 'key' && !it.definition.primary ? !it.definition.nullsNotDistinct : null,
  ),
});

function checkClause(check: Constraint, catalog: DatabaseCatalog): string {
  if (check.kind === 'notNull') return `${check.column.name} IS NOT NULL`;
  return constraintDefinition(check, catalog, false).slice('CHECK '.length);
}

const checkConstraints = each((catalog) => withNotNulls(catalog).filter((it) => typeOf(it) === 'CHECK')).standardView(
  13_021,
  'check_constraints',
  { ...CONSTRAINT, check_clause: varchar(checkClause) },
);

function keyColumns(catalog: DatabaseCatalog) {
  return declared(catalog).flatMap((constraint) => {
    if (constraint.kind === 'check') return [];
    const key = foreignKeyOf(constraint);
    const parent = key && findRelation(catalog, key.parentIndex);
    return constraint.definition.columns.map((id, place) => {
      const inParent =
        key && parent?.kind === 'index' ? parent.index.columns.indexOf(key.parentColumns[place]) + 1 : null;
      return { ...constraint, column: columnById(constraint.table, id), position: place + 1, inParent };
    });
  });
}

const keyColumnUsage = each(keyColumns).standardView(13_022, 'key_column_usage', {
  ...CONSTRAINT,
  ...TABLE,
  column_name: name((it) => it.column.name),
  ordinal_position: int4((it) => it.position),
  position_in_unique_constraint: int4((it) => it.inParent),
});

/** What a foreign key uses is its parent. */
function uses(catalog: DatabaseCatalog) {
  return declared(catalog).map((constraint) => {
    const key = foreignKeyOf(constraint);
    const used = key ? catalog.table(key.parent) : constraint.table;
    return { ...constraint, used, ids: key?.parentColumns ?? constrainedIds(constraint) };
  });
}

const USED: Columns<{ readonly used: TableDefinition }> = naming('table', (it) => it.used);

const constraintColumnUsage = each((catalog) =>
  uses(catalog).flatMap((use) => use.ids.map((id) => ({ ...use, column: columnById(use.used, id) }))),
).standardView(13_023, 'constraint_column_usage', {
  ...USED,
  column_name: name((it) => it.column.name),
  ...CONSTRAINT,
});

const constraintTableUsage = each((catalog) => uses(catalog).filter(({ kind }) => kind !== 'check')).standardView(
  13_024,
  'constraint_table_usage',
  { ...USED, ...CONSTRAINT },
);

/** A foreign key may rest on a unique index that is no constraint, and then names none. */
function foreignKeys(catalog: DatabaseCatalog) {
  return declared(catalog)
    .filter((constraint) => constraint.kind === 'foreignKey')
    .map((key) => ({ ...key, unique: constraintsById(catalog).get(key.definition.parentIndex) }));
}

const referentialConstraints = each(foreignKeys).standardView(13_025, 'referential_constraints', {
  ...CONSTRAINT,
  unique_constraint_catalog: name(({ unique }, catalog) => unique && catalog.databaseName),
  unique_constraint_schema: name(({ unique }, catalog) => unique && catalog.schemaName(unique.table.schema)),
  unique_constraint_name: name((it) => it.unique?.name),
  match_option: varchar((it) => (it.definition.match === 'full' ? 'FULL' : 'NONE')),
  update_rule: varchar((it) => ACTION_WORDS[it.definition.onUpdate]),
  delete_rule: varchar((it) => ACTION_WORDS[it.definition.onDelete]),
});

export const constraintViews = [
  tableConstraints,
  checkConstraints,
  keyColumnUsage,
  constraintColumnUsage,
  constraintTableUsage,
  referentialConstraints,
];
