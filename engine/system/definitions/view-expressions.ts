/**
 * The expressions of a view. Where it can, one is printed from its bound form, which has PostgreSQL's casts. Aggregates,
 * windows and subqueries do not survive binding in a printable form, so what holds them is printed from its syntax.
 */
import { findRowType, resolveType } from '../../binder/resolve-type.ts';
import type { Scope } from '../../binder/scope.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import type { Expr } from '../../plan/expr.ts';
import type { BoundView } from './bound-view.ts';
import { functionName, printCall } from './calls.ts';
import { typeText } from './constants.ts';
import { printExpr } from './expressions.ts';
import { atom, commaList, type Layout, orElse, type Printed, stringLiteral, Unprintable } from './layout.ts';
import { spellingsIn } from './spellings.ts';

export function nameList(names: readonly { readonly name: string }[]): string {
  return names.map(({ name }) => quoteIdentifier(name)).join(', ');
}

export class ViewExpressions {
  readonly #view: BoundView;
  readonly #layout: Layout;
  readonly #query: (query: Ast.Query) => string;

  constructor(view: BoundView, layout: Layout, query: (query: Ast.Query) => string) {
    this.#view = view;
    this.#layout = layout;
    this.#query = query;
  }

  print(node: Ast.Expression): Printed {
    const meaning = node.kind === 'collate' ? undefined : this.#view.meaningOf(node);
    if (!meaning) return this.#fromSyntax(node);
    return orElse(
      () => this.bound(meaning.expr, meaning.scope, node),
      () => this.#fromSyntax(node),
    );
  }

  bound(expr: Expr, scope: Scope, syntax: Ast.Expression | null): Printed {
    return printExpr(expr, {
      catalog: this.#view.catalog,
      layout: this.#layout,
      spellings: spellingsIn(syntax),
      nameOf: (column) => this.#view.columnText(column, scope),
    });
  }

  list(nodes: readonly Ast.Expression[]): string {
    return commaList(nodes.map((node) => this.print(node)));
  }

  sortKeys(keys: readonly Ast.SortKey[], print = (node: Ast.Expression) => this.print(node).text): string {
    const texts = keys.map(({ expression, descending, nulls }) => {
      const isUsual = nulls === null || (nulls === 'first') === descending;
      return `${print(expression)}${descending ? ' DESC' : ''}${isUsual ? '' : ` NULLS ${nulls.toUpperCase()}`}`;
    });
    return texts.join(', ');
  }

  window({ base, partitionBy, orderBy, frame }: Ast.WindowSpecification): string {
    const parts = [
      base && quoteIdentifier(base.name),
      partitionBy.length > 0 && `PARTITION BY ${this.list(partitionBy)}`,
      orderBy.length > 0 && `ORDER BY ${this.sortKeys(orderBy)}`,
      frame && `${words(frame.unit)} BETWEEN ${this.#frameBound(frame.start)} AND ${this.#frameBound(frame.end)}`,
      frame?.exclude && `EXCLUDE ${words(frame.exclude)}`,
    ];
    return `(${parts.filter(Boolean).join(' ')})`;
  }

  type(name: Ast.TypeName): string {
    const { original, catalog } = this.#view;
    if (findRowType(name, original)) throw new Unprintable();
    return typeText(resolveType(name, original), catalog);
  }

  #frameBound(bound: Ast.FrameBound): string {
    return 'offset' in bound ? `${this.print(bound.offset).text} ${words(bound.kind)}` : words(bound.kind);
  }

  #fromSyntax(node: Ast.Expression): Printed {
    const layout = this.#layout;
    const print = (part: Ast.Expression) => this.print(part);
    switch (node.kind) {
      case 'number':
        return atom(node.text.startsWith('-') ? `(${node.text})` : node.text);
      case 'string':
        return atom(stringLiteral(node.value));
      case 'boolean':
        return atom(String(node.value));
      case 'null':
        return atom('NULL');
      case 'column':
        return atom([...node.qualifiers.slice(-1), node.name].map(quoteIdentifier).join('.'));
      case 'star':
        return atom([...node.qualifiers.slice(-1).map(quoteIdentifier), '*'].join('.'));
      case 'field':
        return atom(`(${print(node.operand).text}).${node.name === null ? '*' : quoteIdentifier(node.name)}`);
      case 'subscript':
        return atom(`(${print(node.operand).text})${node.subscripts.map((it) => this.#subscript(it)).join('')}`);
      case 'operator':
        return layout.operator(node.name, node.left && print(node.left), print(node.right));
      case 'and':
      case 'or':
        return layout.logic(node.kind, node.operands.map(print));
      case 'not':
        return layout.logic('not', [print(node.operand)]);
      case 'is':
        return layout.test(print(node.operand), `IS ${not(node)}${words(node.test)}`);
      case 'distinct':
        return layout.operator(`IS ${not(node)}DISTINCT FROM`, print(node.left), print(node.right));
      case 'between': {
        const ends = [node.low, node.high].map((end) => layout.operand(print(end))).join(' AND ');
        return layout.test(print(node.operand), `${not(node)}BETWEEN ${node.symmetric ? 'SYMMETRIC ' : ''}${ends}`);
      }
      case 'in-list':
        return layout.test(print(node.operand), `${not(node)}IN (${this.list(node.list)})`);
      case 'quantified-array':
        return layout.quantified(print(node.left), node.operator, node.quantifier, print(node.array));
      case 'quantified-subquery': {
        const test =
          node.operator === '=' && node.quantifier === 'any' ? 'IN' : `${node.operator} ${words(node.quantifier)}`;
        return this.#parenthesized(`${layout.operand(print(node.left))} ${test} (${this.#query(node.query)})`);
      }
      case 'subquery':
        return atom(`(${this.#query(node.query)})`);
      case 'exists':
        return this.#parenthesized(`EXISTS (${this.#query(node.query)})`);
      case 'array-subquery':
        return atom(`ARRAY(${this.#query(node.query)})`);
      case 'call':
        return this.#call(node);
      case 'cast':
        return layout.cast(print(node.operand), this.type(node.type));
      case 'collate':
        return layout.test(print(node.operand), `COLLATE ${quoteIdentifier(node.collation.name)}`);
      case 'case':
        return layout.caseOf(node.operand && print(node.operand), () => ({
          branches: node.branches.map(({ when, result }) => [print(when), print(result)] as const),
          otherwise: node.otherwise && print(node.otherwise),
        }));
      case 'coalesce':
      case 'greatest':
      case 'least':
      case 'grouping':
        return atom(`${words(node.kind)}(${this.list(node.args)})`);
      case 'nullif':
        return atom(`NULLIF(${this.list([node.left, node.right])})`);
      case 'array':
        return atom(`ARRAY[${this.list(node.elements)}]`);
      case 'lambda':
        return atom(`(${nameList(node.parameters)}) -> ${print(node.body).text}`);
      case 'row':
        return atom(`${node.explicit ? 'ROW' : ''}(${this.list(node.fields)})`);
      default:
        throw new Unprintable();
    }
  }

  #parenthesized(text: string): Printed {
    return atom(`(${text})`);
  }

  #subscript(subscript: Ast.Subscript): string {
    const parts = subscript.kind === 'index' ? [subscript.index] : [subscript.lower, subscript.upper];
    return `[${parts.map((part) => (part ? this.print(part).text : '')).join(':')}]`;
  }

  #call(node: Ast.FunctionCall): Printed {
    const { catalog } = this.#view;
    const { name, star, distinct, variadic, orderBy, withinGroup, filter, over } = node;
    const args = [
      ...node.args.map((arg) => this.print(arg)),
      ...node.namedArgs.map((arg) => atom(`${quoteIdentifier(arg.name.name)} => ${this.print(arg.value).text}`)),
    ];
    if (!(star || distinct || variadic || orderBy.length > 0 || filter || over)) {
      return printCall(name, args, catalog, this.#layout);
    }
    if (variadic) args.push(atom(`VARIADIC ${args.pop()?.text}`));
    const order = orderBy.length > 0 ? `ORDER BY ${this.sortKeys(orderBy)}` : '';
    const inside = [distinct && 'DISTINCT', star ? '*' : commaList(args), !withinGroup && order];
    const parts = [
      `${functionName(name.name, catalog)}(${inside.filter(Boolean).join(' ')})`,
      withinGroup && `WITHIN GROUP (${order})`,
      filter && `FILTER (WHERE ${this.print(filter).text})`,
      over && `OVER ${over.kind === 'named' ? quoteIdentifier(over.name.name) : this.window(over)}`,
    ];
    return atom(parts.filter(Boolean).join(' '));
  }
}

/** `no-key-update` as `NO KEY UPDATE`. */
export function words(kind: string): string {
  return kind.replaceAll('-', ' ').toUpperCase();
}

function not({ negated }: { readonly negated: boolean }): string {
  return negated ? 'NOT ' : '';
}
