import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { INT4, INT8, NUMERIC, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import { type Decimal, toExact } from '../../../core/values.ts';
import { cast, constant } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { pointingAt } from '../errors.ts';

/** Settings that notice being read: a value that needed them may be different when the plan next runs. */
export class WatchedSettings implements TextSettings {
  consulted = false;
  readonly extraFloatDigits = 1;
  readonly intervalStyle = 'postgres';

  get timeZone(): string {
    this.consulted = true;
    return 'UTC';
  }

  get jsonArrays(): boolean {
    this.consulted = true;
    return true;
  }

  get transactionTime(): number {
    this.consulted = true;
    return 0;
  }
}

/** The narrowest of integer, bigint and numeric that holds the number. */
export function numberLiteral(text: string, position: number): Expr {
  if (!/^-?\d{1,19}$/.test(text)) return parseLiteral(text, NUMERIC, position);
  const approximate = Number(text);
  if (approximate === (approximate | 0)) return constant(approximate | 0, INT4);
  const exact = BigInt(text);
  return BigInt.asIntN(64, exact) === exact ? constant(toExact(exact), INT8) : parseLiteral(text, NUMERIC, position);
}

/** Reads quoted text as `type`. What depends on the clock or the zone is read at each run. */
export function parseLiteral(text: string, type: SqlType, position: number): Expr {
  const settings = new WatchedSettings();
  const value = pointingAt(position, () => codecOf(type).parse(text, settings));
  if (settings.consulted) return cast(constant(text, TEXT), type);
  return constant(value, type.kind === 'numeric' ? typeOfDecimal(value as Decimal) : type);
}

/** Whether `parseLiteral` left this to be read at each run. */
export function isLateLiteral(expr: ExprOf<'cast'>): expr is ExprOf<'cast'> & { readonly input: ExprOf<'constant'> } {
  const { input, explicit } = expr;
  return !explicit && input.kind === 'constant' && input.type.kind === 'text' && input.value !== null;
}

/** Shared, so that what is remembered about one literal's type serves the next. */
const COMMON_SCALES = Array.from({ length: 32 }, (_, scale): SqlType => ({ kind: 'numeric', scale }));

function typeOfDecimal({ digits, scale }: Decimal): SqlType {
  if (typeof digits === 'number' && !Number.isFinite(digits)) return NUMERIC;
  return COMMON_SCALES[scale] ?? { kind: 'numeric', scale };
}
