import type { Expression, Listing, Query } from '../ast.ts';
import { OBJECTS } from '../left-out.ts';
import { clusterName } from './clusters.ts';
import { string, unsignedInteger } from './literals.ts';
import { identifier, isLabel, qualifiedName, qualify } from './names.ts';
import type { Parser } from './parser.ts';
import { expression } from './parser.ts';
import { queryOf, selectAll } from './select.ts';

/** After SHOW. Null when what follows is the name of a setting. */
export function show(p: Parser): Query | null {
  if (p.at('.', 1)) return null;
  const { position } = p;
  switch (p.acceptAny(['tables', 'schemas', 'columns', 'create table', 'properties', 'partitions', 'vclusters'])) {
    case 'tables':
      return filtered(p, { of: 'tables', schema: scope(p) }, 'table_name', position);
    case 'schemas':
      return filtered(p, { of: p.accept('extended') ? 'schemas extended' : 'schemas' }, 'schema_name', position);
    case 'columns': {
      p.expectAny(['in', 'from']);
      const table = qualifiedName(p);
      return filtered(
        p,
        { of: 'columns', table: { ...table, schema: scope(p) ?? table.schema } },
        'column_name',
        position,
      );
    }
    case 'create table':
      return queryOver({ of: 'definition', table: qualifiedName(p) }, null, position);
    case 'properties':
      return filtered(p, propertiesOf(p), 'property_key', position);
    case 'partitions': {
      const of = extended(p) ? 'partitions extended' : 'partitions';
      const table = qualifiedName(p);
      const within = p.accept('partition') ? p.parenthesizedList(expression) : [];
      return filtered(p, { of, table, within }, 'partitions', position);
    }
    case 'vclusters':
      return filtered(p, { of: 'vclusters' }, 'name', position);
    case null:
      return null;
  }
}

/** After DESC. */
export function describe(p: Parser): Query {
  const { position } = p;
  // Each of these words can also be the table's name.
  if (isLabel(p.peek())) {
    if (p.accept('vcluster')) {
      const of = extended(p) ? 'vcluster extended' : 'vcluster';
      return queryOver({ of, name: clusterName(p).name }, null, position);
    }
    p.refuse(OBJECTS, 'DESC ');
    if (p.at('schema')) throw p.unsupported('DESC SCHEMA');
    p.acceptAny(['table', 'view']);
  }
  return queryOver({ of: extended(p) ? 'table extended' : 'table', table: qualifiedName(p) }, null, position);
}

/** `(SHOW ...)` or `(DESC ...)` in a FROM clause. */
export function listingQuery(p: Parser): Query {
  const query = p.expectAny(['show', 'desc']) === 'show' ? show(p) : describe(p);
  if (query === null) throw p.unsupported('this SHOW as a relation');
  return query;
}

function extended(p: Parser): boolean {
  return isLabel(p.peek()) && p.accept('extended');
}

function scope(p: Parser): string | null {
  return p.acceptAny(['in', 'from']) ? identifier(p).name : null;
}

function propertiesOf(p: Parser): Listing {
  const isSchema = p.expectAny(['in table', 'in schema']) === 'in schema';
  return isSchema
    ? { of: 'schema properties', name: identifier(p).name }
    : { of: 'properties', table: qualifiedName(p) };
}

/** `[LIKE 'pattern'] [WHERE condition] [LIMIT n]`. The pattern is for the column `name`. */
function filtered(p: Parser, listing: Listing, name: string, position: number): Query {
  const operands: Expression[] = [];
  if (p.accept('like')) {
    const left: Expression = { kind: 'column', qualifiers: [], name, position };
    operands.push({
      kind: 'operator',
      name: '~~',
      left,
      right: { kind: 'string', value: string(p), position },
      position,
    });
  }
  if (p.accept('where')) operands.push(p.expression());
  const query = queryOver(
    listing,
    operands.length > 1 ? { kind: 'and', operands, position } : (operands[0] ?? null),
    position,
  );
  return p.accept('limit')
    ? { ...query, limit: { kind: 'number', text: String(unsignedInteger(p)), position } }
    : query;
}

function queryOver(listing: Listing, where: Expression | null, position: number): Query {
  const name = qualify([{ name: 'listing', position }]);
  return queryOf({
    ...selectAll(name, position),
    from: [{ kind: 'table', name, listing, alias: null, position }],
    where,
  });
}
