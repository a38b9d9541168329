import { assert } from '../../../core/errors.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { Address } from '../../catalog/dependencies.ts';
import { columnById, typeOf } from '../../catalog/lookup.ts';

/** As PostgreSQL names things in messages about dependencies: `column id of table orders`. */
export function describeAddress(catalog: DatabaseCatalog, { object, part }: Address, asIndex = false): string {
  const found = catalog.version.find(object);
  assert(found, `object ${object} is not in the catalog`);
  if (found.kind === 'database' || found.kind === 'schema' || found.kind === 'extension')
    return `${found.kind} ${found.name}`;
  const whole = `${typeOf(found)} ${catalog.displayName(found.kind === 'enum' ? 'type' : 'relation', found.schema, found.name)}`;
  if (!part || found.kind !== 'table') return whole;
  if (part.kind === 'column' || part.kind === 'default') {
    const column = `column ${columnById(found, part.id).name} of ${whole}`;
    return part.kind === 'column' ? column : `default value for ${column}`;
  }
  const named = [...found.indexes, ...found.checks, ...found.foreignKeys].find(({ id }) => id === part.id);
  assert(named, `${found.name} has no part ${part.id}`);
  const isPlainIndex = part.kind === 'index' && (asIndex || !('constraint' in named && named.constraint));
  return isPlainIndex
    ? `index ${catalog.displayName('relation', found.schema, named.name)}`
    : `constraint ${named.name} on ${whole}`;
}
