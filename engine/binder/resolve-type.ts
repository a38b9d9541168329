import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { arrayOf, type IntervalType, isReference, type SqlType } from '../../core/types/sql-type.ts';
import { scalarsIn, typeFromName } from '../../core/types/type-info.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type * as Ast from '../parser/ast.ts';
import { pointingAt, syntaxError } from './errors.ts';
import { checkDatabase, checkSchema, writtenName } from './names.ts';

export function resolveType(name: Ast.TypeName, catalog: Catalog): SqlType {
  const { position } = name;
  checkDatabase(name, catalog);
  const found = pointingAt(position, () => findType(name, name.modifiers, catalog));
  const type = found?.kind === 'interval' && name.intervalFields ? withFields(found, name.intervalFields) : found;
  if (type) return name.isArray && type.kind !== 'array' ? arrayOf(type) : type;
  checkSchema(name, catalog);
  const written = `${writtenName(name)}${name.isArray ? '[]' : ''}`;
  throw new SqlError(SqlState.UndefinedObject, `type "${written}" does not exist`, { position });
}

export function findType(name: Ast.QualifiedName, modifiers: readonly number[], catalog: Catalog): SqlType | undefined {
  const builtIn = name.schema === null || name.schema === 'pg_catalog' ? typeFromName(name.name, modifiers) : null;
  if (builtIn && scalarsIn(builtIn).some(isReference))
    throw notSupported(`type ${name.name}`, { position: name.position });
  if (builtIn) return builtIn;
  const defined = catalog.findType(name.schema, name.name);
  if (defined && modifiers.length > 0) throw syntaxError(`type modifier is not allowed for type "${name.name}"`);
  return defined;
}

function withFields(interval: IntervalType, { from, to }: NonNullable<Ast.TypeName['intervalFields']>): SqlType {
  return { ...interval, fields: from === to ? from : (`${from} to ${to}` as IntervalType['fields']) };
}
