import type { Expression, PartitionElement, QualifiedName, TableLayout } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { columnDeclaration } from './columns.ts';
import { unsignedInteger } from './literals.ts';
import { columnList, identifier } from './names.ts';
import type { Parser } from './parser.ts';
import { expression } from './parser.ts';

export const NO_LAYOUT: TableLayout = { partitions: [], buckets: null, sort: [] };

/** Reads one clause of a table's layout, if one that `layout` lacks starts here. */
export function layoutClause(p: Parser, table: QualifiedName, layout: TableLayout): TableLayout | null {
  if (layout.partitions.length === 0 && p.opens('partitioned by')) {
    return { ...layout, partitions: p.parenthesizedList(() => partitionElement(p, table)) };
  }
  if (layout.buckets === null && p.acceptAny(['clustered by', 'hash clustered by'])) {
    const columns = columnList(p);
    const sort = sortedBy(p, layout) ?? layout.sort;
    const count = p.accept('into') ? unsignedInteger(p) : null;
    if (count !== null) p.expect('buckets');
    return { ...layout, buckets: { columns, count }, sort };
  }
  const sort = sortedBy(p, layout);
  return sort && { ...layout, sort };
}

function sortedBy(p: Parser, layout: TableLayout): TableLayout['sort'] | null {
  if (layout.sort.length > 0 || !p.opens('sorted by')) return null;
  return p.parenthesizedList(() => ({ column: identifier(p), descending: p.acceptAny(['asc', 'desc']) === 'desc' }));
}

function partitionElement(p: Parser, table: QualifiedName): PartitionElement {
  if (p.at('(', 1)) return transformed(p);
  if (p.at(',', 1) || p.at(')', 1)) return { column: identifier(p), declaration: null, transform: null };
  const { column, constraints } = columnDeclaration(p, table);
  if (constraints.length > 0)
    throw syntaxError('a constraint cannot be declared in PARTITIONED BY', constraints[0].position);
  return { column: column.name, declaration: column, transform: null };
}

function transformed(p: Parser): PartitionElement {
  const kind = p.expectAny(['years', 'months', 'days', 'hours', 'bucket', 'truncate']);
  return p.parenthesized(() => {
    if (kind === 'bucket') {
      const size = unsignedInteger(p);
      p.expect(',');
      return { column: identifier(p), declaration: null, transform: { kind, size } };
    }
    const element = { column: identifier(p), declaration: null };
    if (kind !== 'truncate') return { ...element, transform: { kind } };
    p.expect(',');
    return { ...element, transform: { kind, size: unsignedInteger(p) } };
  });
}

/** `PARTITION (condition, ...), PARTITION (...)` */
export function partitionClauses(p: Parser): Expression[][] {
  p.expect('partition');
  const clauses = [p.parenthesizedList(expression)];
  while (p.accept(', partition')) clauses.push(p.parenthesizedList(expression));
  return clauses;
}
