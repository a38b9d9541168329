import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SequenceOptions } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { syntaxError } from '../errors.ts';
import { atNumber, numberText } from './literals.ts';
import { qualifiedName, tableColumn } from './names.ts';
import { typeName } from './types.ts';

export function sequenceOptions(p: Cursor): SequenceOptions {
  let options: SequenceOptions = {};
  for (;;) {
    const { position } = p;
    const option = sequenceOption(p);
    if (option === null) return options;
    if (Object.keys(option).some((key) => key in options))
      throw syntaxError('conflicting or redundant options', position);
    options = { ...options, ...option };
  }
}

export function sequenceOption(p: Cursor): SequenceOptions | null {
  if (p.accept('as')) return { type: typeName(p) };
  if (p.acceptAny(['increment by', 'increment'])) return { increment: bigint(p) };
  if (p.accept('minvalue')) return { minimum: bigint(p) };
  if (p.accept('maxvalue')) return { maximum: bigint(p) };
  if (p.accept('no minvalue')) return { minimum: null };
  if (p.accept('no maxvalue')) return { maximum: null };
  if (p.acceptAny(['start with', 'start'])) return { start: bigint(p) };
  if (p.accept('restart')) return { restart: p.accept('with') || atNumber(p) ? bigint(p) : null };
  if (p.accept('cache')) return { cache: bigint(p) };
  if (p.accept('cycle')) return { cycle: true };
  if (p.accept('no cycle')) return { cycle: false };
  if (p.opens('owned by')) return { ownedBy: p.accept('none') ? null : tableColumn(p) };
  if (p.opens('sequence name')) return { name: qualifiedName(p) };
  return null;
}

function bigint(p: Cursor): bigint {
  const text = numberText(p);
  if (!/^-?\d+$/.test(text)) {
    throw new SqlError(SqlState.InvalidTextRepresentation, `invalid input syntax for type bigint: "${text}"`);
  }
  const value = BigInt(text);
  if (BigInt.asIntN(64, value) === value) return value;
  throw new SqlError(SqlState.NumericValueOutOfRange, `value "${text}" is out of range for type bigint`);
}
