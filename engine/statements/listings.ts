import { TEXT } from '../../core/types/sql-type.ts';
import { typeName } from '../../core/types/type-info.ts';
import type { RelationDefinition } from '../catalog/definitions.ts';
import { missingSchema, wrongKind } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import { parseExpression } from '../parser/parse.ts';
import { type Command, resultColumn } from '../session/command.ts';
import { type DeclaredTypes, PreparedQuery } from '../session/prepared-query.ts';
import { listedRows } from '../session/rows.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lakewireTables } from '../system/lakewire-tables.ts';
import { lockRelation } from './locking.ts';
import { queryCommand } from './query.ts';
import { columnReference, STAR, selectFrom } from './syntax.ts';

export function showTables(
  { schema, like, where, limit }: Ast.StatementOf<'show-tables'>,
  declared: DeclaredTypes,
): Command {
  const position = 0;
  const text = (value: string): Ast.Expression => ({ kind: 'string', value, position });
  const test = (column: string, name: string, right: Ast.Expression): Ast.Expression => {
    return { kind: 'operator', name, left: columnReference(column), right, position };
  };
  const operands = [test('schema_name', '=', schema ? text(schema.name) : parseExpression('current_schema()'))];
  if (like !== null) operands.push(test('table_name', '~~', text(like)));
  if (where !== null) operands.push(where);
  const source = { database: null, schema: 'pg_catalog', name: lakewireTables.name, position };
  const query: Ast.Query = {
    ...selectFrom(source, [STAR], { kind: 'and', operands, position }),
    orderBy: [{ expression: columnReference('table_name'), descending: false, nulls: null }],
    limit: limit === null ? null : { kind: 'number', text: String(limit), position },
  };
  const command = queryCommand(new PreparedQuery(query, declared));
  return {
    ...command,
    run(context) {
      if (schema && !context.catalog.hasSchema(schema.name)) throw missingSchema(schema.name);
      return command.run(context);
    },
  };
}

const DESCRIPTION = ['column_name', 'data_type', 'comment'].map((name) => resultColumn(name, TEXT));

export function describeTable({ table, extended }: Ast.StatementOf<'describe'>): Command {
  return {
    describe: () => DESCRIPTION,
    async run(context) {
      const found = await lockRelation(context, table, 'access share');
      if (found.kind !== 'table' && found.kind !== 'view' && found.kind !== 'system')
        throw wrongKind(found, 'table or view');
      const rows = found.columns.map(({ name, type, notNull, comment }) => [
        name,
        `${typeName(type)}${notNull ? ' not null' : ''}`,
        comment ?? '',
      ]);
      if (extended) rows.push(...details(context, found).map(([name, value]) => [name, value, '']));
      return { tag: 'SELECT', counted: true, rows: listedRows(DESCRIPTION, rows) };
    },
  };
}

function details(
  { catalog, transaction, session }: StatementContext,
  relation: RelationDefinition,
): [string, string][] {
  const common: [string, string][] = [
    ['# detailed table information', ''],
    ['schema', catalog.schemaName(relation.schema)],
    ['name', relation.name],
    ['comment', relation.comment ?? ''],
  ];
  if (relation.kind !== 'table') return [...common, ['type', 'VIEW']];
  const { rows } = transaction.store.statistics(relation);
  const bytes = session.engine.store.bytesOf(relation.id);
  const properties = relation.properties.map((pair) => `(${pair.map((text) => JSON.stringify(text)).join()})`);
  return [
    ...common,
    ['properties', `(${properties.join()})`],
    ['type', 'TABLE'],
    ['statistics', `${rows} rows ${bytes} bytes`],
  ];
}
