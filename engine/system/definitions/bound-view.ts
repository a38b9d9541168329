/** A view's syntax, with what each of its expressions and names turned out to mean. */
import { assert } from '../../../core/errors.ts';
import { createBinder } from '../../binder/bind.ts';
import type { Range, RangeColumn } from '../../binder/range.ts';
import { type Binder, Scope } from '../../binder/scope.ts';
import type { Catalog } from '../../catalog/catalog.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ViewDefinition } from '../../catalog/definitions.ts';
import { visitData } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { parse } from '../../parser/parse.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsOf, findRelation } from '../objects.ts';
import { Unprintable } from './layout.ts';

export interface Meaning {
  readonly expr: Expr;
  readonly scope: Scope;
}

export class BoundView {
  readonly query: Ast.Query;
  readonly catalog: DatabaseCatalog;
  /** The view's columns have other names than its query gives them. */
  readonly renamesOutputs: boolean;
  /** Where names mean what they did when the view was made. */
  readonly original: Catalog;
  /** USING, NATURAL, lists of aliases and unqualified columns rest on the old names of columns, which the view must then keep. */
  keepsOldNames = false;
  readonly #meanings = new Map<Ast.Expression, Meaning>();
  /** The WHERE of each SELECT, which sees all of its FROM clause. */
  readonly #conditions = new Map<Ast.Select, Ast.Expression>();

  constructor(view: ViewDefinition, catalog: DatabaseCatalog) {
    const [query] = parse(view.sql, view.dialect);
    assert(query.kind === 'query', 'a view is defined by a query');
    this.query = query;
    this.catalog = catalog;
    this.original = catalog.insideView(view);
    visitData(query, (part) => {
      const item = part as Ast.FromItem;
      const joinsByName =
        item.kind === 'join' && (item.condition.kind === 'using' || item.condition.kind === 'natural');
      const hasAliases = (item.kind === 'table' || item.kind === 'join') && Boolean(item.alias?.columns.length);
      this.keepsOldNames ||= joinsByName || hasAliases;
      return true;
    });
    const { outputs } = Scope.root(this.#watchingBinder(), this.original).query(query);
    this.renamesOutputs = outputs.some(({ name }, place) => name !== view.columns[place].name);
    this.keepsOldNames ||= [...this.#meanings.values()].some(({ scope }) => hasShadowedRange(scope));
  }

  meaningOf(node: Ast.Expression): Meaning | undefined {
    return this.#meanings.get(node);
  }

  scopeOf(select: Ast.Select): Scope {
    const condition = this.#conditions.get(select);
    const scope = condition && this.meaningOf(condition)?.scope;
    if (!scope) throw new Unprintable();
    return scope;
  }

  /** Under its present name, and qualified unless a nearer table has the name of its own. */
  columnText({ id }: Column, scope: Scope): string {
    const ranges = namedRanges(scope);
    for (const range of ranges) {
      const column = range.columns.find(({ expr }) => expr.kind === 'column' && expr.id === id);
      if (!column) continue;
      const isShadowed = ranges.find(({ name }) => name === range.name) !== range;
      const qualifier = isShadowed ? '' : `${quoteIdentifier(range.name)}.`;
      return qualifier + quoteIdentifier(this.#presentName(column, range));
    }
    throw new Unprintable();
  }

  #presentName({ name, origin }: RangeColumn, range: Range): string {
    const relation = range.relation && origin && !this.keepsOldNames ? findRelation(this.catalog, origin.table) : null;
    return (relation && columnsOf(relation).find(({ id }) => id === origin?.column)?.name) ?? name;
  }

  #watchingBinder(): Binder {
    const plain = createBinder(null);
    return {
      ...plain,
      expression: (node, scope) => {
        const expr = plain.expression(node, scope);
        this.#meanings.set(node, { expr, scope });
        return expr;
      },
      statement: (node, outer) => {
        if (node.kind !== 'query' || node.body.kind !== 'select') return plain.statement(node, outer);
        const where = node.body.where ?? { kind: 'boolean', value: true, position: 0 };
        this.#conditions.set(node.body, where);
        return plain.statement({ ...node, body: { ...node.body, where } }, outer);
      },
    };
  }
}

/** The nearest first. */
function namedRanges(scope: Scope | null): (Range & { readonly name: string })[] {
  if (!scope) return [];
  const own = scope.ranges.filter((range): range is Range & { readonly name: string } => range.name !== null);
  return [...own, ...namedRanges(scope.outer)];
}

function hasShadowedRange(scope: Scope): boolean {
  const names = namedRanges(scope).map(({ name }) => name);
  return new Set(names).size < names.length;
}
