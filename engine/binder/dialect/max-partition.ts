import { notSupported } from '../../../core/errors.ts';
import type { Catalog } from '../../catalog/catalog.ts';
import { columnById } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { builtinName } from '../../parser/grammar/names.ts';
import { queryOf, selectAll } from '../../parser/grammar/select.ts';
import { parseQualifiedName } from '../../parser/parse.ts';
import { wrongObject } from '../errors.ts';
import { findRelation } from '../queries/relations.ts';

/** `max_pt('t')` is the subquery for the greatest value of the table's first partition column, and has its type. */
export function greatestPartition(node: Ast.FunctionCall, catalog: Catalog): Ast.Expression | null {
  if (node.name.name !== 'max_pt' || node.name.schema !== null) return null;
  const { position, args } = node;
  if (args.length !== 1 || args[0].kind !== 'string')
    throw syntaxError('max_pt takes the name of a table, as a string literal', position);
  const name = { ...parseQualifiedName(args[0].value), position };
  const table = findRelation(name, catalog);
  const first = table.kind === 'table' ? table.layout?.partitions.at(0) : undefined;
  if (table.kind !== 'table' || !first) throw wrongObject(`table "${table.name}" is not partitioned`);
  if (first.transform) throw notSupported('max_pt of a table whose first partition field is a transform', { position });
  const column: Ast.Expression = {
    kind: 'column',
    qualifiers: [],
    name: columnById(table, first.column).name,
    position,
  };
  const greatest = { ...node, name: builtinName('max', position), args: [column] };
  return {
    kind: 'subquery',
    query: queryOf({ ...selectAll(name, position), items: [{ expression: greatest, alias: null }] }),
    position,
  };
}
