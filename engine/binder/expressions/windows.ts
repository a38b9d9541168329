import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { allows } from '../clauses.ts';
import { refused } from '../errors.ts';
import type { Level } from '../level.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { requireEquality } from '../typing/comparison.ts';
import { findComputed, orderKey } from './computed.ts';
import { bindFrame, frameKey, windowingError } from './frames.ts';
import type { ResolvedCall } from './resolve-call.ts';
import { bindSortKeys } from './sort-keys.ts';

type Over = NonNullable<Ast.FunctionCall['over']>;

export function bindWindowCall(node: Ast.FunctionCall, over: Over, resolved: ResolvedCall, scope: Scope): Expr {
  const { level } = scope;
  const { id, args } = resolved;
  checkWindowCall(node, resolved, scope);
  const filter = node.filter && scope.in('FILTER').condition(node.filter);
  const specification = over.kind === 'named' ? namedWindow(over.name, level) : inherit(over, level);
  const { partitionBy, orderBy, frame } = bindSpecification(specification, scope);

  const key = [
    id,
    args.map(exprKey),
    filter && exprKey(filter),
    partitionBy.map(exprKey),
    orderKey(orderBy),
    frameKey(frame),
  ].join('|');
  const column = level.windows.get(key)?.call.column ?? scope.columns.create(node.name.name, resolved.type);
  level.windows.set(key, { partitionBy, orderBy, call: { column, overload: id, args, filter, frame } });
  level.computed.set(column.id, 'window');
  return level.mention(column, node.position);
}

function checkWindowCall(node: Ast.FunctionCall, { overload, args }: ResolvedCall, { clause, level }: Scope): void {
  const { position } = node;
  if (node.distinct) throw refused('DISTINCT is not implemented for window functions', position);
  if (node.orderBy.length > 0) throw refused('aggregate ORDER BY is not implemented for window functions', position);
  if (node.filter && overload.kind !== 'aggregate') {
    throw refused('FILTER is not implemented for non-aggregate window functions', position);
  }
  const [window, set] = [findComputed(args, 'window', level), findComputed(args, 'set', level)];
  if (window) throw windowingError('window function calls cannot be nested', level.mentions.get(window));
  if (set) throw refused('window function calls cannot contain set-returning function calls', level.mentions.get(set));
  if (!allows(clause, 'window')) throw windowingError(`window functions are not allowed in ${clause}`, position);
}

export function bindSpecification(specification: Ast.WindowSpecification, outer: Scope) {
  const scope = outer.in('window definitions');
  const partitionBy = scope.bindAll(specification.partitionBy).map((operand) => {
    const expr = settle(operand);
    requireEquality(expr.type, operand.position);
    return expr;
  });
  return { partitionBy, ...bindFrame(specification, bindSortKeys(specification.orderBy, scope), scope) };
}

/** Makes the windows of a WINDOW clause known. Each may build on an earlier one. */
export function defineWindows(windows: Ast.Select['windows'], level: Level): void {
  for (const { name, specification } of windows) {
    if (level.namedWindows.has(name.name))
      throw windowingError(`window "${name.name}" is already defined`, specification.position);
    level.namedWindows.set(name.name, inherit(specification, level));
  }
}

function namedWindow({ name, position }: Ast.Identifier, level: Level): Ast.WindowSpecification {
  const specification = level.namedWindows.get(name);
  if (!specification) throw new SqlError(SqlState.UndefinedObject, `window "${name}" does not exist`, { position });
  return specification;
}

function inherit(own: Ast.WindowSpecification, level: Level): Ast.WindowSpecification {
  if (own.base === null) return own;
  const { position } = own;
  const { name } = own.base;
  const base = namedWindow({ name, position }, level);
  if (own.partitionBy.length > 0)
    throw windowingError(`cannot override PARTITION BY clause of window "${name}"`, position);
  if (own.orderBy.length > 0 && base.orderBy.length > 0) {
    throw windowingError(`cannot override ORDER BY clause of window "${name}"`, position);
  }
  if (base.frame) throw windowingError(`cannot copy window "${name}" because it has a frame clause`, position);
  return {
    ...own,
    base: null,
    partitionBy: base.partitionBy,
    orderBy: own.orderBy.length > 0 ? own.orderBy : base.orderBy,
  };
}
