import { SqlError } from '../../errors.ts';
import { type JsonKind, kindOf } from '../../json/scan.ts';
import { parseDecimal } from '../../numeric/decimal-text.ts';
import { SqlState } from '../../sql-state.ts';
import type { ScalarKind } from '../definition.ts';
import { SCALAR_TYPES } from '../scalar-types.ts';
import { toJsonb } from '../scalars/json.ts';
import { type Cast, casts, unchanged } from './cast.ts';
import { NUMBER_CASTS } from './number-casts.ts';

function expectKind(value: string, expected: JsonKind, to: ScalarKind): string {
  const kind = kindOf(value);
  if (kind === expected) return value;
  const message = `cannot cast jsonb ${kind === 'number' ? 'numeric' : kind} to type ${SCALAR_TYPES[to].sqlName}`;
  throw new SqlError(SqlState.InvalidParameterValue, message);
}

export const JSON_CASTS: readonly Cast[] = [
  casts(['json'], 'jsonb', 'assignment', toJsonb),
  casts(['jsonb'], 'json', 'assignment', unchanged),
  casts(['jsonb'], 'bool', 'explicit', (value) => expectKind(value, 'boolean', 'bool') === 'true'),
  casts(['jsonb'], 'numeric', 'explicit', (value) => parseDecimal(expectKind(value, 'number', 'numeric'))),
  NUMBER_CASTS.filter(({ from }) => from === 'numeric').map(
    (cast): Cast => ({
      ...cast,
      from: 'jsonb',
      context: 'explicit',
      convert: (value, settings) => cast.convert(parseDecimal(expectKind(String(value), 'number', cast.to)), settings),
    }),
  ),
].flat();
