/**
 * A view's query in PostgreSQL's layout. It means what the view means under any search path and after any RENAME, which
 * the text that was written does not: `*` is spelled out, and tables and columns have their present names.
 */

import { withoutModifiers } from '../../../core/types/type-info.ts';
import { bindColumn, expandStar } from '../../binder/expressions/columns.ts';
import { columnName } from '../../binder/queries/column-names.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ColumnDefinition, ViewDefinition } from '../../catalog/definitions.ts';
import { visitData } from '../../catalog/plain-data.ts';
import { POSTGRES } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { BoundView } from './bound-view.ts';
import { typeText } from './constants.ts';
import { Layout, orElse, Unprintable } from './layout.ts';
import { nameList, ViewExpressions, words } from './view-expressions.ts';
import { sourceText } from './view-sources.ts';

/** A view of the Lakehouse dialect, or one that uses its syntax, is shown as it was written. */
export function viewDefinition(view: ViewDefinition, catalog: DatabaseCatalog, pretty: boolean): string {
  const bound = new BoundView(view, catalog);
  const asWritten = () =>
    bound.renamesOutputs ? ` SELECT * FROM (${view.sql}) v(${nameList(view.columns)})` : ` ${view.sql}`;
  if (view.dialect.name !== POSTGRES.name || hasLakehouseSyntax(bound.query)) return `${asWritten()};`;
  return `${orElse(() => new QueryPrinter(bound, new Layout(pretty)).query(bound.query, view.columns), asWritten)};`;
}

const LAKEHOUSE_FIELDS = ['qualify', 'groupByAll', 'except', 'sample', 'suffix', 'nullsMatch'];

function hasLakehouseSyntax(query: Ast.Query): boolean {
  let found = false;
  visitData(query, (part) => {
    const fields = new Map(Object.entries(part));
    found ||= fields.get('form') === 'try' || LAKEHOUSE_FIELDS.some((name) => fields.get(name));
    return !found;
  });
  return found;
}

type Outputs = readonly ColumnDefinition[];

interface Item {
  readonly text: string;
  /** The name that the query gave it. */
  readonly name: string | null;
  readonly isConstant?: boolean;
  /** A quoted literal or NULL, which takes its type from the result. */
  readonly isUntyped?: boolean;
}

class QueryPrinter {
  readonly #view: BoundView;
  readonly #layout: Layout;
  readonly #expressions: ViewExpressions;
  #commonTables: readonly string[] = [];

  constructor(view: BoundView, layout: Layout) {
    this.#view = view;
    this.#layout = layout;
    this.#expressions = new ViewExpressions(view, layout, (query) => this.query(query));
  }

  /** `outputs` are the view's own columns, whose names may not be the query's. */
  query(query: Ast.Query, outputs: Outputs = []): string {
    const outer = this.#commonTables;
    const text = this.#layout.indented(8, () => {
      const prefix = query.with ? this.#with(query.with) : '';
      const { body } = query;
      if (body.kind === 'select') return prefix + this.#select(query, body, outputs);
      if (body.kind === 'values' && query.orderBy.length > 0 && outputs.length > 0) throw new Unprintable();
      const rows = body.kind === 'values' ? this.#values(body, outputs) : this.#setOperation(body, outputs);
      return prefix + rows + this.#ending(query, (key) => this.#outputKey(key, body));
    });
    this.#commonTables = outer;
    return text;
  }

  #with({ recursive, tables }: Ast.With): string {
    if (recursive) this.#commonTables = [...this.#commonTables, ...tables.map(({ name }) => name.name)];
    const texts = tables.map(({ name, columns, materialized, statement }) => {
      if (statement.kind !== 'query') throw new Unprintable();
      const hint = materialized === null ? '' : materialized ? 'MATERIALIZED ' : 'NOT MATERIALIZED ';
      const body = `(${this.#layout.line()}${this.query(statement)}${this.#layout.line()})`;
      this.#commonTables = [...this.#commonTables, name.name];
      return `${quoteIdentifier(name.name)}${columns.length > 0 ? `(${nameList(columns)})` : ''} AS ${hint}${body}`;
    });
    return ` WITH ${recursive ? 'RECURSIVE ' : ''}${texts.join(', ')}${this.#layout.line(-8)}`;
  }

  #values({ rows }: Ast.Values, outputs: Outputs): string {
    const text = ` VALUES ${rows.map((row) => `(${row.map((it) => this.#expressions.print(it).text).join(',')})`).join(', ')}`;
    if (outputs.every(({ name }, place) => name === `column${place + 1}`)) return text;
    return ` SELECT * FROM (${text}) v(${nameList(outputs)})`;
  }

  #setOperation({ operator, all, left, right }: Ast.SetOperation, outputs: Outputs): string {
    const layout = this.#layout;
    const side = (query: Ast.Query) => {
      const { body } = query;
      const chains = query === left && body.kind === 'set-operation' && body.operator === operator && body.all === all;
      const hasClauses =
        query.with || query.orderBy.length > 0 || query.limit || query.offset || query.locking.length > 0;
      const text = layout.indented(-8, () => this.query(query, outputs));
      return hasClauses || (body.kind === 'set-operation' && !chains) ? `(${text})` : text;
    };
    return `${side(left)}${layout.line(-8)}${words(operator)}${all ? ' ALL' : ''}${layout.line(-8)}${side(right)}`;
  }

  #select(query: Ast.Query, select: Ast.Select, outputs: Outputs): string {
    const [layout, expressions] = [this.#layout, this.#expressions];
    const items = select.items.flatMap((item) => this.#items(item, select));
    const key = (node: Ast.Expression) => this.#key(node, items);
    const printing = {
      view: this.#view,
      layout,
      expressions,
      commonTables: this.#commonTables,
      query: (it: Ast.Query) => this.query(it),
    };
    const windows = select.windows.map(
      (it) => `${quoteIdentifier(it.name.name)} AS ${expressions.window(it.specification)}`,
    );
    const distinctOn = select.distinctOn.length > 0 ? ` ON (${select.distinctOn.map(key).join(', ')})` : '';
    const groups = select.groupBy.map((element) => groupingText(element, key)).join(', ');
    return [
      ` SELECT${select.distinct ? ' DISTINCT' : ''}${distinctOn}`,
      items.map((item, place) => this.#itemText(item, outputs.at(place), place)).join(','),
      this.#clause(-5, 'FROM', select.from.map((item) => sourceText(item, printing)).join(`,${layout.line(-4)}`)),
      this.#clause(-6, 'WHERE', select.where && expressions.print(select.where).text),
      this.#clause(-6, select.distinctGroupingSets ? 'GROUP BY DISTINCT' : 'GROUP BY', groups),
      this.#clause(-7, 'HAVING', select.having && expressions.print(select.having).text),
      this.#clause(-6, 'WINDOW', windows.join(', ')),
      this.#ending(query, key),
    ].join('');
  }

  #items({ expression, alias, aliases }: Ast.SelectItem, select: Ast.Select): Item[] {
    if (aliases) throw new Unprintable();
    if (expression.kind === 'star' || expression.kind === 'column') {
      const scope = this.#view.scopeOf(select);
      const columns = expression.kind === 'star' ? expandStar(expression, scope) : [bindColumn(expression, scope)];
      return columns.map(({ name, expr }) => {
        const isWholeRow = expression.kind === 'column' && expr.kind !== 'column' && expr.type.kind === 'record';
        const { text } = isWholeRow ? this.#expressions.print(expression) : this.#expressions.bound(expr, scope, null);
        return { text, name: alias?.name ?? name };
      });
    }
    if (expression.kind === 'field' && expression.name === null) throw new Unprintable();
    const bound = this.#view.meaningOf(expression);
    const name = alias?.name ?? (bound ? columnName(expression, bound.expr) : null);
    const printed = this.#expressions.print(expression);
    return [
      {
        text: printed.text,
        name,
        isConstant: bound?.expr.kind === 'constant',
        isUntyped: bound?.expr.type.kind === 'unknown',
      },
    ];
  }

  #itemText(item: Item, output: ColumnDefinition | undefined, place: number): string {
    const name = output?.name ?? item.name;
    const text =
      output && item.isUntyped
        ? `${item.text}::${typeText(withoutModifiers(output.type), this.#view.catalog)}`
        : item.text;
    const label = name === null ? '' : quoteIdentifier(name);
    const isNamed = name === null || (/^(\w+|"[^"]+")\.(\w+|"[^"]+")$/.test(text) && text.endsWith(`.${label}`));
    const start = text.startsWith('\n') ? '' : place === 0 ? ' ' : this.#layout.line(-4);
    return start + text + (isNamed ? '' : ` AS ${label}`);
  }

  /** A key may be a result column, by number or by name. It is then spelled out, unless it would read as a number. */
  #key(node: Ast.Expression, items: readonly Item[]): string {
    const isOutputName = node.kind === 'column' && node.qualifiers.length === 0 && !this.#view.meaningOf(node);
    const place = isOutputName
      ? items.findIndex(({ name }) => name === node.name)
      : node.kind === 'number'
        ? Number(node.text) - 1
        : -1;
    const item = place >= 0 ? items.at(place) : undefined;
    if (item?.isConstant) return String(place + 1);
    const text = item?.text ?? this.#expressions.print(node).text;
    return /^[\w".]+$/.test(text) || (!this.#layout.pretty && text.startsWith('(')) ? text : `(${text})`;
  }

  /** After a set operation a key is a number, since the view may have given its columns other names. */
  #outputKey(node: Ast.Expression, body: Ast.Query['body']): string {
    if (body.kind === 'set-operation') return this.#outputKey(node, body.left.body);
    if (body.kind === 'values' || node.kind !== 'column') return this.#expressions.print(node).text;
    return String(
      body.items.flatMap((item) => this.#items(item, body)).findIndex(({ name }) => name === node.name) + 1,
    );
  }

  #ending({ orderBy, offset, limit, withTies, locking }: Ast.Query, key: (node: Ast.Expression) => string): string {
    const text = (node: Ast.Expression | null) => node && this.#expressions.print(node).text;
    const locks = locking.map(({ strength, tables, wait }) => {
      const mode = `${words(strength)}${tables.length > 0 ? ` OF ${nameList(tables)}` : ''}`;
      return this.#clause(-7, 'FOR', wait === 'wait' ? mode : `${mode} ${words(wait)}`);
    });
    return [
      this.#clause(-6, 'ORDER BY', this.#expressions.sortKeys(orderBy, key)),
      this.#clause(-7, 'OFFSET', text(offset)),
      withTies
        ? this.#clause(-7, 'FETCH FIRST', `(${text(limit)}) ROWS WITH TIES`)
        : this.#clause(-7, 'LIMIT', text(limit)),
      ...locks,
    ].join('');
  }

  #clause(indent: number, keyword: string, body: string | null): string {
    return body ? `${this.#layout.line(indent)}${keyword} ${body}` : '';
  }
}

function groupingText(element: Ast.GroupingElement, key: (node: Ast.Expression) => string): string {
  const list = (keys: readonly Ast.Expression[]) =>
    keys.length === 1 ? key(keys[0]) : `(${keys.map(key).join(', ')})`;
  if (element.kind === 'list') return list(element.expressions);
  if (element.kind !== 'sets') return `${words(element.kind)}(${element.lists.map(list).join(', ')})`;
  return `GROUPING SETS (${element.elements.map((inner) => groupingText(inner, key)).join(', ')})`;
}
