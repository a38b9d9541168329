/** Builds the syntax of the queries that some statements stand for. */
import type * as Ast from '../parser/ast.ts';
import { queryOf } from '../parser/grammar/select.ts';

export function columnReference(name: string, position = 0): Ast.Expression {
  return { kind: 'column', qualifiers: [], name, position };
}

export function selectFrom(
  table: Ast.QualifiedName,
  columns: readonly Ast.Expression[],
  where: Ast.Expression | null = null,
): Ast.Query {
  const { position } = table;
  const body: Ast.Select = {
    kind: 'select',
    position,
    distinct: false,
    distinctOn: [],
    items: columns.map((expression) => ({ expression, alias: null })),
    from: [{ kind: 'table', name: table, alias: null, position }],
    where,
    groupBy: [],
    distinctGroupingSets: false,
    having: null,
    windows: [],
  };
  return queryOf(body);
}

export const STAR: Ast.Expression = { kind: 'star', qualifiers: [], position: 0 };
