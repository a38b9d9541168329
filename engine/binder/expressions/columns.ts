import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { UNKNOWN } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { constant, ifElse } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { mapExpr } from '../../plan/walk-expr.ts';
import { aliasesComeFirst, bindAlias } from '../dialect/aliases.ts';
import { nameOf, refused, wrongObject } from '../errors.ts';
import { type Range, type RangeColumn, visibleColumns } from '../range.ts';
import type { Scope } from '../scope.ts';
import { missingRange, undefinedColumn } from './name-errors.ts';
import { fieldNamed, fieldsOf, recordOf } from './records.ts';

interface Found {
  readonly range: Range;
  readonly owner: Scope;
}

/** A column of the nearest query that has one by that name, or else a whole row. */
export function bindColumn(node: Ast.ExpressionOf<'column'>, scope: Scope): RangeColumn {
  const { qualifiers, name, position } = node;
  const argument = argumentAt([...qualifiers, name], position, scope);
  if (argument) return { name, expr: argument, origin: null };
  if (isQuotedString(node, scope)) return quotedString(node, scope);
  if (scope.clause === 'DEFAULT expressions')
    throw refused('cannot use column reference in DEFAULT expression', position);
  if (qualifiers.length > 0) {
    const struct = findStruct(qualifiers, position, scope);
    if (struct) return { name, expr: fieldNamed(struct, name, position).expr, origin: null };
    const { range, owner } = requireRange(qualifiers, position, scope, name);
    const column = columnAmong([range], name, position);
    if (!column) throw undefinedColumn(node, scope);
    return mention(column, owner, position);
  }
  const output = () => {
    const expr = bindAlias(node, scope);
    return expr && { name, expr, origin: null };
  };
  const column = (aliasesComeFirst(scope) ? output() : undefined) ?? findColumn(name, position, scope) ?? output();
  if (column) return column;
  const whole = findRange([name], position, scope);
  if (!whole) throw undefinedColumn(node, scope);
  return { name, expr: wholeRow(whole, position), origin: null };
}

/** An argument of an enclosing lambda, or a field of one. */
function argumentAt([first, ...fields]: readonly string[], position: number, scope: Scope): Expr | undefined {
  const argument = scope.lambdaArguments.findLast(({ name }) => name === first);
  return argument && fieldAt(argument, fields, position);
}

function fieldAt(struct: Expr, path: readonly string[], position: number): Expr {
  return path.reduce((expr, name) => fieldNamed(expr, name, position).expr, struct);
}

export function isQuotedString(node: Ast.ExpressionOf<'column'>, { dialect }: Scope): boolean {
  return node.doubleQuoted === true && dialect.doubleQuotedStrings;
}

/** Text that a PostgreSQL client meant as a column must not quietly become a constant. */
function quotedString({ name, position }: Ast.Identifier, scope: Scope): RangeColumn {
  const isTaken = findColumn(name, position, scope) || scope.level.aliases.some(({ alias }) => alias?.name === name);
  if (!isTaken) return { name, expr: constant(name, UNKNOWN), origin: null };
  throw new SqlError(SqlState.AmbiguousColumn, `"${name}" is a string in this dialect, but also names a column`, {
    position,
    hint: 'Put a string in single quotes and a column in backticks, or SET cz.sql.double.quoted.identifiers = true.',
  });
}

function findColumn(name: string, position: number, scope: Scope): RangeColumn | undefined {
  for (let owner: Scope | null = scope; owner; owner = owner.outer) {
    const column = findOwnColumn(name, position, owner);
    if (column) return mention(column, owner, position);
  }
  return undefined;
}

/** The struct that `s`, `t.s` or `s.inner` names before a dot. A name that can mean a table does. */
function findStruct(path: readonly string[], position: number, scope: Scope): Expr | undefined {
  for (let length = Math.min(path.length, 3); length >= 0; length--) {
    const found = length === 0 ? undefined : findRange(path.slice(0, length), position, scope);
    if (found && length === path.length) return undefined;
    const own = found && columnAmong([found.range], path[length], position);
    const column =
      length === 0 ? findColumn(path[0], position, scope) : found && own && mention(own, found.owner, position);
    if (column?.expr.type.kind !== 'struct') continue;
    const inner = fieldAt(column.expr, path.slice(length + 1), position);
    if (inner.type.kind === 'struct') return inner;
    throw wrongObject(`type ${nameOf(inner.type)} is not composite`, position);
  }
  return undefined;
}

/** Looks at this query's FROM clause only. */
export function findOwnColumn(name: string, position: number, scope: Scope): RangeColumn | undefined {
  const ranges = scope.ranges.filter((range) => !range.qualifiedOnly);
  return columnAmong(ranges, name, position);
}

/** The columns of `*` or `t.*`. */
export function expandStar({ qualifiers, position }: Ast.ExpressionOf<'star'>, scope: Scope): RangeColumn[] {
  if (qualifiers.length > 0) {
    const struct = findStruct(qualifiers, position, scope);
    if (struct) return fieldsOf(struct).map(({ name, expr }) => ({ name: name.toLowerCase(), expr, origin: null }));
    const { range, owner } = requireRange(qualifiers, position, scope);
    return visibleColumns(range).map((column) => mention(column, owner, position));
  }
  const ranges = scope.ranges.filter((range) => !range.qualifiedOnly);
  if (ranges.length === 0) throw syntaxError('SELECT * with no tables specified is not valid', position);
  return ranges.flatMap(visibleColumns).map((column) => mention(column, scope, position));
}

export function bindWholeRow({ qualifiers, position }: Ast.ExpressionOf<'star'>, scope: Scope): Expr {
  if (qualifiers.length === 0) throw syntaxError('syntax error at or near "*"', position);
  return wholeRow(requireRange(qualifiers, position, scope), position);
}

function wholeRow({ range, owner }: Found, position: number): Expr {
  const fields = visibleColumns(range).map((column) => mention(column, owner, position));
  if (range.scalar) return fields[0].expr;
  const row = recordOf(fields);
  return range.presence ? ifElse(range.presence.require(owner.columns), row, constant(null, row.type)) : row;
}

function mention(column: RangeColumn, { level }: Scope, position: number): RangeColumn {
  const locate = (expr: Expr): Expr => (expr.kind === 'column' ? level.mention(expr, position) : mapExpr(expr, locate));
  return { ...column, expr: locate(column.expr) };
}

function columnAmong(ranges: readonly Range[], name: string, position: number): RangeColumn | undefined {
  let found: RangeColumn | undefined;
  for (const range of ranges) {
    for (const column of range.columns) {
      if (column.name !== name) continue;
      if (found) throw new SqlError(SqlState.AmbiguousColumn, `column reference "${name}" is ambiguous`, { position });
      checkReachable(range, position);
      found = column;
    }
  }
  return found;
}

function requireRange(qualifiers: readonly string[], position: number, scope: Scope, last = '*'): Found {
  const written = [...qualifiers, last].join('.');
  if (qualifiers.length > 3) throw syntaxError(`improper qualified name (too many dotted names): ${written}`, position);
  if (qualifiers.length === 3 && qualifiers[0] !== scope.catalog.databaseName) {
    throw refused(`cross-database references are not implemented: ${written}`, position);
  }
  const found = findRange(qualifiers, position, scope);
  if (!found) throw missingRange(qualifiers[qualifiers.length - 1], position, scope);
  return found;
}

function findRange(qualifiers: readonly string[], position: number, scope: Scope): Found | undefined {
  const [name, schema] = [qualifiers.at(-1), qualifiers.at(-2)];
  const inSchema = ({ relation }: Range) => schema === undefined || (relation?.schema === schema && !relation.aliased);
  for (let owner: Scope | null = scope; owner; owner = owner.outer) {
    const [range, other] = owner.ranges.filter((candidate) => candidate.name === name && inSchema(candidate));
    if (other) throw new SqlError(SqlState.AmbiguousAlias, `table reference "${name}" is ambiguous`, { position });
    if (!range) continue;
    checkReachable(range, position);
    return { range, owner };
  }
  return undefined;
}

function checkReachable({ name, unreachable }: Range, position: number): void {
  if (!unreachable) return;
  const message = `invalid reference to FROM-clause entry for table "${name ?? 'unnamed_join'}"`;
  throw new SqlError(SqlState.InvalidColumnReference, message, {
    position,
    detail: 'The combining JOIN type must be INNER or LEFT for a LATERAL reference.',
  });
}
