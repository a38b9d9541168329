import type { Catalog } from '../../catalog/catalog.ts';
import { SYSTEM_SCHEMAS } from '../../catalog/database-catalog.ts';
import { visitData } from '../../catalog/plain-data.ts';
import { type Dialect, POSTGRES } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';

/** Tools write their catalog queries for PostgreSQL, whatever the connection speaks. The text has been read by now. */
export function dialectFor(statement: Ast.Query | Ast.Write, catalog: Catalog): Dialect {
  const { dialect } = catalog;
  const plain = { ...POSTGRES, backslashEscapes: dialect.backslashEscapes };
  const isPlain = JSON.stringify(dialect) === JSON.stringify(plain);
  return !isPlain && readsSystemSchema(statement, catalog) ? plain : dialect;
}

function readsSystemSchema(statement: Ast.Query | Ast.Write, catalog: Catalog): boolean {
  let found = false;
  visitData(statement, (part) => {
    const relation = isTableReference(part) && catalog.findRelation(part.name.schema, part.name.name);
    if (relation && SYSTEM_SCHEMAS.has(catalog.schemaName(relation.schema))) found = true;
    return !found;
  });
  return found;
}

function isTableReference(part: object): part is Ast.TableReference {
  return 'kind' in part && part.kind === 'table' && 'name' in part;
}
