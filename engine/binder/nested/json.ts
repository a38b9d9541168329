/** `from_json`, and the subscripts and casts of JSON that PostgreSQL lacks or means otherwise. */
import { SqlError } from '../../../core/errors.ts';
import { castContext, castVolatility } from '../../../core/types/casts.ts';
import { BOOL, INT4, isInteger, isNested, JSON_TYPE, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { parseMemberType } from '../../parser/parse.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import { resolveType } from '../resolve-type.ts';
import type { Scope } from '../scope.ts';
import { coerce, settle, toExactly } from '../typing/coercion.ts';
import { isString } from '../typing/kinds.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';
import { constantText } from './constants.ts';

function isJson({ kind }: SqlType): boolean {
  return kind === 'json' || kind === 'jsonb';
}

/** A conversion depends on the settings when the text of the other type does. */
function converting(name: string, params: string[], args: Expr[], type: SqlType, other: SqlType): Expr {
  const stable = castVolatility(TEXT, other) === 'stable';
  return call(overloadId(stable ? `stable_${name}` : name, ...params), args, type);
}

export function bindFromJson({ args }: Ast.FunctionCall, scope: Scope): Expr | null {
  if (args.length !== 2) return null;
  const [text, schema] = scope.bindAll(args);
  if (!isUnknown(text) && !isString(text.expr.type) && !isJson(text.expr.type)) {
    throw typeMismatch(`from_json reads text, not type ${nameOf(text.expr.type)}`, text.position);
  }
  const type = schemaType(schema, scope);
  return converting('read_json', ['text'], [coerce(text, TEXT)], type, type);
}

function schemaType(schema: Operand, scope: Scope): SqlType {
  const text = constantText(schema, 'the schema of from_json');
  try {
    return resolveType(parseSchema(text), scope.catalog);
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    throw new SqlError(error.code, error.message, {
      ...error.fields,
      position: schema.position,
      context: 'the schema of from_json',
    });
  }
}

/** A type, or the bare fields of a struct, as Spark writes them: `a INT, b STRING`. */
function parseSchema(text: string): Ast.TypeName {
  try {
    return parseMemberType(text);
  } catch (error) {
    if (/^\s*(array|map|struct)\s*</i.test(text)) throw error;
    return parseMemberType(`struct<${text}\n>`);
  }
}

export function jsonSubscript(json: Expr, subscript: Ast.Subscript, scope: Scope, position: number): Expr {
  if (subscript.kind === 'slice') throw typeMismatch('json subscript does not support slices', position);
  const key = scope.bind(subscript.index);
  const { type } = key.expr;
  if (!isUnknown(key) && !isString(type) && !isInteger(type)) {
    throw typeMismatch(`subscript type ${nameOf(type)} is not supported`, key.position, 'Use an integer or text.');
  }
  const step = coerce(key, isInteger(type) ? INT4 : TEXT);
  return call(overloadId('json_subscript', 'json', step.type.kind), [json, step], JSON_TYPE);
}

/** Null where the usual cast applies. `isLiteral` is for `JSON '...'`, which is parsed in both dialects. */
export function jsonCast(operand: Operand, to: SqlType, dialect: Dialect, isLiteral: boolean): Expr | null {
  const { expr, position } = operand;
  const from = expr.type;
  const lakehouse = dialect.name === 'lakehouse';
  if (isLiteral) {
    if (!lakehouse || to.kind !== 'json') return null;
    return call(overloadId('parse_json', 'text'), [coerce({ expr: coerce(operand, to), position }, TEXT)], to);
  }
  if (isJson(from) === isJson(to) || (isUnknown(operand) && expr.kind === 'parameter')) return null;
  const isLakehouseJson = lakehouse && (from.kind === 'json' || to.kind === 'json');
  if (!isLakehouseJson && castContext(from, to) !== null) return null;
  if (to.kind === 'jsonb') return isNested(from) ? call(overloadId('to_jsonb', 'anyelement'), [expr], to) : null;
  if (to.kind === 'json') return converting('cast_to_json', ['any'], [settle(operand)], to, settle(operand).type);
  if (from.kind === 'jsonb') return null;
  // Text is cut to its length by the usual cast.
  const type = isString(to) ? TEXT : to;
  const args = [coerce(operand, JSON_TYPE), constant(dialect.tolerantCasts, BOOL)];
  return toExactly({ expr: converting('cast_from_json', ['json', 'bool'], args, type, type), position }, to, true);
}
