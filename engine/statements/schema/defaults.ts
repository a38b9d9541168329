/** The defaults of columns: expressions, and the keywords of the Lakehouse dialect, each of which suits some types. */

import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import { BYTEA, NAME } from '../../../core/types/sql-type.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import { bindScalar } from '../../binder/bind.ts';
import { typeMismatch } from '../../binder/errors.ts';
import type { ColumnDefault, ColumnDefinition } from '../../catalog/definitions.ts';
import { POSTGRES } from '../../dialect.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { parseExpression } from '../../parser/parse.ts';
import { call, cast } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { canCount } from './sequences.ts';
import { bindStored } from './stored-expressions.ts';

/** `size` is that of the declaration, where there is one. */
type Target = Pick<ColumnDefinition, 'name' | 'type' | 'notNull'> & { readonly size?: number | null };

interface Keyword {
  /** What the column must be, as an error says it. */
  readonly rule: string;
  fits(column: Target): boolean;
  /** SQL, or the name of an internal function and its type. Absent when PostgreSQL reads the word itself. */
  readonly value?: string | readonly [name: string, type: SqlType];
}

const LONGEST_LITERAL = 254;

const ofKind = (rule: string, ...kinds: TypeKind[]) => ({
  rule,
  fits: ({ type }: Target) => kinds.includes(type.kind),
});

const HOLDS_NAME = {
  rule: 'of type CHAR(n) or VARCHAR(n) with n >= 32, or STRING',
  fits: ({ type }: Target) =>
    type.kind === 'text' || ((type.kind === 'varchar' || type.kind === 'bpchar') && (type.length ?? 32) >= 32),
};

const HOLDS_STAMP = {
  rule: 'of type CHAR(n) BYTE with n >= 8, or BINARY',
  fits: ({ type, size }: Target) => type.kind === 'bytea' && (size ?? 8) >= 8,
};

function hoursFromUtc(bits: number, scale: number, whole: number): Keyword {
  return {
    rule: `of type FLOAT(p) with p >= ${bits}, or FIXED(p,s) with s >= ${scale} and p >= s+${whole}`,
    fits({ type, size }) {
      if (type.kind !== 'numeric') return layoutOf(type) === 'float' && (size ?? bits) >= bits;
      return (
        type.precision === undefined || ((type.scale ?? 0) >= scale && type.precision >= (type.scale ?? 0) + whole)
      );
    },
    value: 'trim_scale(extract(timezone from now()) / 3600)',
  };
}

const BOOLEAN = ofKind('of type BOOLEAN', 'bool');
const TIMESTAMPS = ofKind('of type TIMESTAMP', 'timestamp', 'timestamptz');

const KEYWORDS = new Map<string, Keyword>([
  ['NULL', { rule: 'that may be NULL', fits: ({ notNull }) => !notNull }],
  ['TRUE', BOOLEAN],
  ['FALSE', BOOLEAN],
  ['USER', HOLDS_NAME],
  ['USERGROUP', { ...HOLDS_NAME, value: ['user_group', NAME] }],
  ['SYSDBA', { ...HOLDS_NAME, value: ['administrator', NAME] }],
  ['DATE', { ...ofKind('of type DATE', 'date'), value: 'current_date' }],
  ['TIME', { ...ofKind('of type TIME', 'time'), value: 'localtime' }],
  ['TIMESTAMP', { ...TIMESTAMPS, value: 'now()' }],
  ['UTCDATE', { ...TIMESTAMPS, value: "now() at time zone 'UTC'" }],
  ['UTCDIFF', hoursFromUtc(4, 2, 2)],
  ['TIMEZONE', hoursFromUtc(6, 0, 6)],
  ['TRANSACTION', { ...HOLDS_STAMP, value: ['transaction_stamp', BYTEA] }],
  ['STAMP', { ...HOLDS_STAMP, value: ['stamp', BYTEA] }],
]);

export async function bindDefault(
  context: StatementContext,
  written: Ast.WrittenExpression,
  target: Target,
): Promise<ColumnDefault | null> {
  const { expression } = written;
  const isLakehouse = context.catalog.dialect.name === 'lakehouse';
  const word = written.text.toUpperCase();
  const keyword = KEYWORDS.get(word);
  if (keyword && (keyword.value || isLakehouse) && !keyword.fits(target))
    throw unfitDefault(word, keyword.rule, target, expression.position);
  if (keyword?.value) return { expr: keywordValue(context, word, keyword.value, target), text: word };
  if (expression.kind === 'null') return null;
  const stored = await bindStored(context, written, { clause: 'DEFAULT expressions', target });
  if (isLakehouse && expression.kind === 'string' && [...expression.value].length > LONGEST_LITERAL) {
    throw new SqlError(
      SqlState.StringDataRightTruncation,
      `the default of column "${target.name}" is longer than ${LONGEST_LITERAL} characters`,
    );
  }
  return stored;
}

function keywordValue(
  context: StatementContext,
  word: string,
  value: NonNullable<Keyword['value']>,
  target: Target,
): Expr {
  if (typeof value !== 'string') return cast(call(overloadId(value[0]), [], value[1]), target.type);
  // An instant is the same in every zone.
  const sql = word === 'UTCDATE' && target.type.kind === 'timestamptz' ? 'now()' : value;
  return bindScalar(parseExpression(sql), {
    catalog: context.catalog.speaking(POSTGRES),
    clause: 'DEFAULT expressions',
    target,
  });
}

/** Where `DEFAULT SERIAL` starts. Null for any other default. */
export function serialStart({ expression, text }: Ast.WrittenExpression, target: Target): bigint | null {
  const match = /^serial(?:\s*\(\s*([+-]?\d+)\s*\))?$/i.exec(text);
  if (!match) return null;
  const { type } = target;
  if (!canCount(type) && !(type.kind === 'numeric' && type.scale === 0)) {
    throw unfitDefault('SERIAL', 'of an integer type, or FIXED with no decimal places', target, expression.position);
  }
  const start = BigInt(match[1] ?? 1);
  if (start <= 0n) throw invalidParameter('DEFAULT SERIAL must start above 0');
  return start;
}

function unfitDefault(word: string, rule: string, { name }: Target, position: number): SqlError {
  return typeMismatch(`column "${name}" cannot have DEFAULT ${word}, which needs a column ${rule}`, position);
}
