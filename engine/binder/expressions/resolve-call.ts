import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { arrayOf, isNested, type SqlType } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import type { Overload } from '../../functions/declaration.ts';
import { leftOutError } from '../../functions/left-out.ts';
import { overloadById, overloadGroups, overloadId, type RegisteredOverload } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Expr, OverloadId } from '../../plan/expr.ts';
import { argumentsFor, chooseIn, preparedArguments } from '../dialect/arguments.ts';
import { nameOf, wrongObject } from '../errors.ts';
import { checkDatabase, checkSchema, writtenName } from '../names.ts';
import { resolveStack } from '../nested/generators.ts';
import { bindLambda } from '../nested/lambdas.ts';
import { withNullArrays } from '../nested/null-arrays.ts';
import type { Scope } from '../scope.ts';
import { type Operand, typesOf } from '../typing/operand.ts';
import { applyOverload, defaultArgument } from '../typing/overloads.ts';

export const MAX_ARGUMENTS = 100;

/** Where functions may be said to be. Extensions put theirs in `public`. */
const FUNCTION_SCHEMAS = new Set([null, 'pg_catalog', 'information_schema', 'public']);

export interface ResolvedCall {
  readonly id: OverloadId;
  readonly overload: Overload;
  readonly args: readonly Expr[];
  readonly type: SqlType;
}

/** The keys of WITHIN GROUP count as arguments, after the others. */
export function bindArguments(node: Ast.FunctionCall, scope: Scope): Operand[] {
  const { position } = node;
  if (node.args.length > MAX_ARGUMENTS) {
    throw new SqlError(SqlState.TooManyArguments, `cannot pass more than ${MAX_ARGUMENTS} arguments to a function`, {
      position,
    });
  }
  if (node.namedArgs.length > 0) return placeNamedArguments(node, scope);
  const last = node.args.at(-1);
  if (last?.kind === 'lambda') {
    const containers = withNullArrays(node.name.name, scope.bindAll(node.args.slice(0, -1)));
    return [...containers, bindLambda(last, containers, scope)];
  }
  const ordered = node.withinGroup ? node.orderBy.map((key) => key.expression) : [];
  const operands = scope.bindAll([...(node.variadic ? spreadLast(node) : node.args), ...ordered]);
  // JDBC passes the result of `{? = call f(?)}` as one more argument, a parameter of type void.
  const inputs = operands.filter(({ expr }) => expr.kind !== 'parameter' || expr.type.kind !== 'void');
  return withNullArrays(node.name.name, inputs);
}

/** Puts the arguments in the order of the first overload that has these names, with its defaults in the gaps. */
function placeNamedArguments(node: Ast.FunctionCall, scope: Scope): Operand[] {
  const { position } = node;
  const leading = scope.bindAll(node.args);
  const named = new Map<string, Operand>();
  for (const { name, value } of node.namedArgs) {
    if (named.has(name.name)) throw syntaxError(`argument name "${name.name}" used more than once`, name.position);
    named.set(name.name, scope.bind(value));
  }
  for (const { overload } of overloadsFor(node, scope).flat()) {
    const rest = overload.names?.slice(leading.length) ?? [];
    if (rest.filter(({ name }) => named.has(name)).length !== named.size) continue;
    const operands = rest.map(({ name }, index) => {
      const expr = defaultArgument(overload, leading.length + index);
      return named.get(name) ?? (expr && { expr, position });
    });
    if (operands.every((operand) => operand !== undefined)) return [...leading, ...operands];
  }
  const written = [
    ...typesOf(leading).map(nameOf),
    ...[...named].map(([name, { expr }]) => `${name} => ${nameOf(expr.type)}`),
  ];
  throw noSuchFunction(`${writtenName(node.name)}(${written.join(', ')})`, position);
}

function spreadLast({ args, position }: Ast.FunctionCall): Ast.Expression[] {
  const last = args[args.length - 1];
  if (last.kind !== 'array') throw notSupported('VARIADIC in this call', { position });
  return [...args.slice(0, -1), ...last.elements];
}

function overloadsFor({ name }: Ast.FunctionCall, scope: Scope): (readonly RegisteredOverload[])[] {
  checkDatabase(name, scope.catalog);
  return FUNCTION_SCHEMAS.has(name.schema) ? overloadGroups(name.name, scope.dialect.name) : [];
}

/** Null when no overload takes these arguments. */
export function resolveCall(node: Ast.FunctionCall, written: readonly Operand[], scope: Scope): ResolvedCall | null {
  const { dialect } = scope;
  const operands = preparedArguments(node.name.name, written, dialect);
  const choice = chooseIn(dialect, overloadsFor(node, scope), typesOf(operands));
  if (choice === 'none') return null;
  if (choice === 'ambiguous') {
    throw new SqlError(SqlState.AmbiguousFunction, `function ${signature(node, operands)} is not unique`, {
      position: node.position,
      hint: 'Could not choose a best candidate function. You might need to add explicit type casts.',
    });
  }
  checkDecorations(node, choice.overload);
  if (node.name.name === 'stack') return resolveStack(operands);
  if (choice.id === overloadId('array_agg', 'anyarray') && nestsArrays(operands[0].expr.type, dialect)) {
    const id = overloadId('array_agg', 'anynonarray');
    return { id, overload: overloadById(id), args: [operands[0].expr], type: arrayOf(operands[0].expr.type) };
  }
  return {
    id: choice.id,
    overload: choice.overload,
    ...applyOverload(choice, argumentsFor(choice, operands, dialect)),
  };
}

/** Otherwise `array_agg` stacks arrays, which must then all have one shape. */
function nestsArrays(type: SqlType, dialect: Dialect): boolean {
  return dialect.name === 'lakehouse' || isNested(type);
}

export function undefinedFunction(node: Ast.FunctionCall, operands: readonly Operand[], scope: Scope): SqlError {
  checkSchema(node.name, scope.catalog);
  const { name, withinGroup, position } = node;
  return leftOutError(name.name, withinGroup, position) ?? noSuchFunction(signature(node, operands), position);
}

function noSuchFunction(written: string, position: number): SqlError {
  return new SqlError(SqlState.UndefinedFunction, `function ${written} does not exist`, {
    position,
    hint: 'No function matches the given name and argument types. You might need to add explicit type casts.',
  });
}

function signature(node: Ast.FunctionCall, operands: readonly Operand[]): string {
  return `${writtenName(node.name)}(${typesOf(operands).map(nameOf).join(', ')})`;
}

/** Refuses the parts of a call's syntax that this sort of function has no use for. */
function checkDecorations(node: Ast.FunctionCall, overload: Overload): void {
  if (overload.kind === 'aggregate') return;
  const name = writtenName(node.name);
  const refuse = (message: string) => wrongObject(message, node.position);
  if (overload.kind === 'window') {
    if (node.withinGroup) throw refuse(`window function ${name} cannot have WITHIN GROUP`);
    return;
  }
  const decoration = decorationOf(node);
  if (decoration) throw refuse(`${decoration} specified, but ${name} is not an aggregate function`);
  if (node.over) throw refuse(`OVER specified, but ${name} is not a window function nor an aggregate function`);
}

export function decorationOf(node: Ast.FunctionCall): string | null {
  if (node.star) return `${writtenName(node.name)}(*)`;
  if (node.distinct) return 'DISTINCT';
  if (node.withinGroup) return 'WITHIN GROUP';
  if (node.orderBy.length > 0) return 'ORDER BY';
  return node.filter && 'FILTER';
}
