import { parseLakehouseTimestamp } from '../../../core/datetime/lakehouse-timestamp.ts';
import { toInstant } from '../../../core/datetime/zone.ts';
import { tolerating } from '../../../core/tolerance.ts';
import { castContext, castNeedsLookup } from '../../../core/types/casts.ts';
import { lakehouseName } from '../../../core/types/lakehouse-name.ts';
import { type CastRules, hasRule, isNumber, isStableCast, ruledCast } from '../../../core/types/ruled-casts.ts';
import { type SqlType, sameType, TEXT, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import { rulesText } from '../../functions/lakehouse/conversion.ts';
import { overloadId } from '../../functions/registry.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { typeMismatch } from '../errors.ts';
import { assign, explicitCast, type Target, toExactly } from '../typing/coercion.ts';
import { bare, coercesImplicitly, isAssignable, isString } from '../typing/kinds.ts';
import { WatchedSettings } from '../typing/literals.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';

export function castRules({ name, tolerantCasts, cutsTextToInteger }: Dialect): CastRules {
  return { lakehouse: name === 'lakehouse', tolerant: tolerantCasts, cutsText: cutsTextToInteger };
}

/** The text of a quoted literal that has no type yet. */
export function literalText({ expr }: Operand): string | null {
  return expr.kind === 'constant' && expr.type.kind === 'unknown' && typeof expr.value === 'string' ? expr.value : null;
}

/** An explicit cast. It stays a cast node, which the optimizer and the executor know best, unless the rules change it. */
export function castBy(rules: CastRules, operand: Operand, type: SqlType, position = operand.position): Expr {
  const text = literalText(operand);
  if (text !== null && hasRule(TEXT, type, rules)) return castText(rules, text, type, position);
  const plain = () => explicitCast(operand, type, position);
  if (isUnknown(operand) && !rules.tolerant) return plain();
  if (text !== null) return tolerating(() => fitLiteral(rules, operand, type))() ?? constant(null, type);
  const from = operand.expr.type;
  const mayFail = rules.tolerant && !isUnknown(operand) && canFail(from, type);
  return mayFail || hasRule(from, type, rules) ? ruled(rules, operand.expr, type) : plain();
}

/** Reads the literal first, so that a value too large for the type's modifiers is NULL too. */
function fitLiteral(rules: CastRules, operand: Operand, type: SqlType): Expr {
  const expr = explicitCast(operand, type, operand.position);
  return expr.kind === 'cast' && expr.input.type.kind === type.kind ? ruled(rules, expr.input, type) : expr;
}

function canFail(from: SqlType, to: SqlType): boolean {
  if (sameType(from, to) || isString(to) || castNeedsLookup(from, to) || castContext(from, to) === null) return false;
  return !coercesImplicitly(from, to) || !sameType(to, bare(to));
}

function ruled(rules: CastRules, input: Expr, type: SqlType): Expr {
  const stable = isStableCast(input.type, type, rules);
  if (input.kind === 'constant' && !stable && rules.tolerant) {
    return constant(ruledCast(input.type, type, rules, new WatchedSettings())(input.value), type);
  }
  const id = overloadId(stable ? 'stable_cast_by' : 'cast_by', 'any', 'text');
  return call(id, [input, constant(rulesText(rules), TEXT)], type);
}

/** An instant is read here, so that only the zone is left for each run, and a long list of them stays data. */
function castText(rules: CastRules, text: string, type: SqlType, position: number): Expr {
  const read = type.kind === 'timestamptz' ? tolerating(parseLakehouseTimestamp)(text) : null;
  if (!read) return ruled(rules, constant(text, TEXT), type);
  const expr = read.zone ? constant(toInstant(read.local, read.zone), TIMESTAMPTZ) : constant(read.local, TIMESTAMP);
  return toExactly({ expr, position }, type);
}

/** Makes a value fit to be stored in a column. A quoted literal must be valid for the column's type in both dialects. */
export function store(operand: Operand, target: Target, dialect: Dialect, isDefault = false): Expr {
  const rules = castRules(dialect);
  const [from, to] = [operand.expr.type, target.type];
  if (!rules.lakehouse) {
    if (rules.tolerant && isNumber(from) && isNumber(to)) return castBy(rules, operand, to);
    return assign(operand, target, isDefault ? 'default expression' : 'expression');
  }
  if (isUnknown(operand) || sameType(from, to)) return toExactly(operand, to, isString(to));
  if (isAssignable(from, to) || isDefault) return castBy(rules, operand, to);
  const hint = `The column is of type ${lakehouseName(to)} and the value of type ${lakehouseName(from)}. Add a cast.`;
  throw typeMismatch(`implicit cast not allowed for '${target.name}'`, operand.position, hint);
}
