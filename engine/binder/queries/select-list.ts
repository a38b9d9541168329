import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { toName } from '../../../core/types/scalars/text.ts';
import type { Dialect } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Expr } from '../../plan/expr.ts';
import { exprKey, someExpr } from '../../plan/walk-expr.ts';
import { aliasesComeFirst } from '../dialect/aliases.ts';
import { invalidReference } from '../errors.ts';
import { bindColumn, findOwnColumn, isQuotedString } from '../expressions/columns.ts';
import { spread } from '../expressions/rows.ts';
import { generatorOutputs } from '../nested/generators.ts';
import type { RangeColumn } from '../range.ts';
import type { Output, Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { startOf } from '../typing/operand.ts';
import { columnName } from './column-names.ts';

const MAX_OUTPUTS = 1664;

interface Entry extends Output {
  readonly node?: Ast.Expression;
}

export function bindItems(items: readonly Ast.SelectItem[], scope: Scope): Entry[] {
  const outputs = items.flatMap((item): Entry[] => {
    const { expression, alias, except = [] } = item;
    const { position } = expression;
    const generated = generatorOutputs(item, scope);
    if (generated) return generated.map((field) => ({ ...field, origin: null, position }));
    const columns = spread(expression, scope);
    if (columns) return without(columns, except).map(({ name, expr, origin }) => ({ name, expr, origin, position }));
    if (expression.kind === 'column') {
      const { name, expr, origin } = bindColumn(expression, scope);
      return [{ name: alias?.name ?? name, expr, origin, position }];
    }
    const operand = scope.bind(expression);
    return [
      {
        ...operand,
        name: alias?.name ?? nameIn(scope.dialect, item) ?? columnName(expression, operand.expr),
        origin: null,
        node: expression,
      },
    ];
  });
  if (outputs.length <= MAX_OUTPUTS) return outputs;
  throw new SqlError(SqlState.TooManyColumns, `target lists can have at most ${MAX_OUTPUTS} entries`);
}

function without(columns: readonly RangeColumn[], except: readonly Ast.Identifier[]): RangeColumn[] {
  const stray = except.find(({ name }) => !columns.some((column) => column.name === name));
  if (!stray) return columns.filter((column) => !except.some(({ name }) => name === column.name));
  throw new SqlError(SqlState.UndefinedColumn, `column "${stray.name}" in EXCEPT is not among those of *`, {
    position: stray.position,
  });
}

/** The Lakehouse dialect names an output after its text. */
function nameIn({ name }: Dialect, { expression, written, postgresAlias }: Ast.SelectItem): string | undefined {
  if (name === 'postgres') return postgresAlias;
  return written === undefined || expression.kind === 'field' ? undefined : toName(written);
}

/** The outputs of a SELECT, followed by what only its other clauses need. Those clauses refer to entries by index. */
export class SelectList {
  readonly entries: Entry[];
  readonly width: number;

  constructor(outputs: readonly Entry[]) {
    this.entries = [...outputs];
    this.width = outputs.length;
  }

  /** The entry that an item of ORDER BY, GROUP BY or DISTINCT ON means: by name, by position, or as an expression. */
  resolve(node: Ast.Expression, scope: Scope): number {
    const named = this.#byName(node, scope) ?? this.#byPosition(node, scope);
    if (named !== undefined) return named;
    const expr = settle(scope.bind(node));
    // Two bindings of one subquery have no column in common, so only their text shows that they are the same.
    const same = someExpr(expr, ({ kind }) => kind === 'subquery')
      ? this.entries.findIndex((entry) => entry.node && syntaxKey(entry.node) === syntaxKey(node))
      : this.entries.map((entry) => exprKey(entry.expr)).indexOf(exprKey(expr));
    return same >= 0 ? same : this.add(expr, columnName(node, expr), startOf(node), node);
  }

  add(expr: Expr, name: string, position: number, node?: Ast.Expression): number {
    return this.entries.push({ expr, name, position, origin: null, node }) - 1;
  }

  /** An entry that is compared can wait no longer for its type. */
  settled(index: number): Expr {
    const entry = this.entries[index];
    const expr = settle(entry);
    this.entries[index] = { ...entry, expr };
    return expr;
  }

  #byName(node: Ast.Expression, scope: Scope): number | undefined {
    if (node.kind !== 'column' || node.qualifiers.length > 0 || isQuotedString(node, scope)) return undefined;
    const { name, position } = node;
    if (scope.clause === 'GROUP BY' && !aliasesComeFirst(scope) && findOwnColumn(name, position, scope))
      return undefined;
    const matches = this.entries.slice(0, this.width).filter((entry) => entry.name === name);
    if (matches.length > 1 && new Set(matches.map(({ expr }) => exprKey(expr))).size > 1) {
      throw new SqlError(SqlState.AmbiguousColumn, `${scope.clause} "${name}" is ambiguous`, { position });
    }
    return matches.length > 0 ? this.entries.indexOf(matches[0]) : undefined;
  }

  #byPosition(node: Ast.Expression, { clause }: Scope): number | undefined {
    if (!['number', 'string', 'boolean', 'null'].includes(node.kind)) return undefined;
    const number = node.kind === 'number' && /^-?\d+$/.test(node.text) ? Number(node.text) : Number.NaN;
    if (number !== (number | 0)) throw syntaxError(`non-integer constant in ${clause}`, node.position);
    if (number >= 1 && number <= this.width) return number - 1;
    throw invalidReference(`${clause} position ${number} is not in select list`, node.position);
  }
}

function syntaxKey(node: Ast.Expression): string {
  return JSON.stringify(node, (field, value) =>
    ['position', 'written', 'parenthesized'].includes(field) ? undefined : value,
  );
}
