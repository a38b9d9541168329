import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type * as Ast from '../parser/ast.ts';
import { refused } from './errors.ts';

export function writtenName({ database, schema, name }: Ast.QualifiedName): string {
  return [database, schema, name].filter((part) => part !== null).join('.');
}

export function checkDatabase(name: Ast.QualifiedName, catalog: Catalog): void {
  if (name.database === null || name.database === catalog.databaseName) return;
  throw refused(`cross-database references are not implemented: "${writtenName(name)}"`, name.position);
}

export function checkSchema({ schema, position }: Ast.QualifiedName, catalog: Catalog): void {
  if (schema === null || catalog.hasSchema(schema)) return;
  throw new SqlError(SqlState.InvalidSchemaName, `schema "${schema}" does not exist`, { position });
}
