import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { mapOf } from '../../core/types/nested/map.ts';
import { structOf } from '../../core/types/nested/struct.ts';
import { arrayOf, FLOAT8, type IntervalType, type SqlType } from '../../core/types/sql-type.ts';
import { typeFromName } from '../../core/types/type-info.ts';
import { unsupportedType } from '../../core/types/unsupported.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type * as Ast from '../parser/ast.ts';
import { syntaxError } from '../parser/errors.ts';
import { lakehouseType } from './dialect/types.ts';
import { pointingAt } from './errors.ts';
import { checkDatabase, checkSchema, writtenName } from './names.ts';

export function resolveType(name: Ast.TypeName, catalog: Catalog): SqlType {
  const { position } = name;
  checkDatabase(name, catalog);
  const found = pointingAt(position, () =>
    name.members ? nestedType(name.name, name.members, catalog) : findType(name, name.modifiers, catalog),
  );
  const meant = found && name.hasTwoMeanings && catalog.dialect.name === 'lakehouse' ? lakehouseType(found) : found;
  const type = meant?.kind === 'interval' && name.intervalFields ? withFields(meant, name.intervalFields) : meant;
  if (type) return name.isArray && (type.kind !== 'array' || name.members) ? arrayOf(type) : type;
  checkSchema(name, catalog);
  const written = `${writtenName(name)}${name.isArray ? '[]' : ''}`;
  throw (
    unsupportedType(name.name, position) ??
    new SqlError(SqlState.UndefinedObject, `type "${written}" does not exist`, { position })
  );
}

function nestedType(name: string, members: readonly Ast.TypeMember[], catalog: Catalog): SqlType {
  const fields = members.map((member) => ({ ...member, type: resolveType(member.type, catalog) }));
  if (name === 'struct') return structOf(fields);
  return name === 'map' ? mapOf(fields[0].type, fields[1].type) : arrayOf(fields.at(0)?.type ?? FLOAT8);
}

/** The type of a table's or a view's rows, which a cast may name but a column may not have. */
export function findRowType(name: Ast.TypeName, catalog: Catalog): SqlType | undefined {
  if (name.members || name.database !== null || name.modifiers.length > 0 || findType(name, [], catalog))
    return undefined;
  const relation = catalog.findRelation(name.schema, name.name);
  if (!relation || !('columns' in relation)) return undefined;
  const fields = relation.columns
    .filter(({ hidden }) => !hidden)
    .map((column) => ({ name: column.name, type: column.type }));
  return name.isArray ? arrayOf({ kind: 'record', fields }) : { kind: 'record', fields };
}

export function findType(name: Ast.QualifiedName, modifiers: readonly number[], catalog: Catalog): SqlType | undefined {
  const builtIn = name.schema === null || name.schema === 'pg_catalog' ? typeFromName(name.name, modifiers) : null;
  if (builtIn) return builtIn;
  const defined = catalog.findType(name.schema, name.name);
  if (defined && modifiers.length > 0) throw syntaxError(`type modifier is not allowed for type "${name.name}"`);
  return defined;
}

function withFields(interval: IntervalType, { from, to }: NonNullable<Ast.TypeName['intervalFields']>): SqlType {
  return { ...interval, fields: from === to ? from : (`${from} to ${to}` as IntervalType['fields']) };
}
