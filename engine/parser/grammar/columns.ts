import type { ColumnDeclaration, Constraint, Identity, QualifiedName } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { COLUMN_CLAUSES } from '../left-out.ts';
import { columnConstraint, constraintName } from './constraints.ts';
import { collation, written } from './indexes.ts';
import { numberText, string } from './literals.ts';
import { builtinName, identifier } from './names.ts';
import type { Parser } from './parser.ts';
import { sequenceOptions } from './sequences.ts';
import { builtinType, typeName } from './types.ts';

type Attributes = Partial<Omit<ColumnDeclaration, 'name' | 'type'>>;

/** A column of `table`, and the constraints that are written on it. */
export function columnDeclaration(
  p: Parser,
  table: QualifiedName,
): { column: ColumnDeclaration; constraints: Constraint[] } {
  let column: ColumnDeclaration = {
    name: identifier(p),
    ...declaredType(p),
    countsFrom: null,
    collation: null,
    notNull: null,
    default: null,
    generated: null,
    identity: null,
    comment: null,
  };
  const constraints: Constraint[] = [];
  for (;;) {
    p.refuse(COLUMN_CLAUSES);
    const { position } = p;
    const name = constraintName(p);
    const constraint = columnConstraint(p, column.name, name);
    if (constraint !== null) {
      constraints.push(constraint);
      continue;
    }
    const added = attribute(p);
    if (added === null && name !== null) throw p.unexpected();
    if (added === null) return { column, constraints };
    const problem = conflict(column, added);
    if (problem !== null)
      throw syntaxError(`${problem} for column "${column.name.name}" of table "${table.name}"`, position);
    column = { ...column, ...added };
  }
}

/** A column's type has two more spellings, which go with the keyword defaults: `FIXED(p,s)` and `CHAR(n) BYTE`. */
function declaredType(p: Parser): Pick<ColumnDeclaration, 'type' | 'size'> {
  const bits = p.at('float (') ? Number(p.peek(2).value) : null;
  const type = typeName(p);
  const { name, schema, modifiers, position } = type;
  if (name === 'bpchar' && p.accept('byte')) return { type: builtinType('bytea', position), size: modifiers[0] };
  if (name !== 'fixed' || schema !== null || modifiers.length === 0) return { type, size: bits };
  return { type: { ...type, ...builtinName('numeric', position) }, size: null };
}

function identityStart(p: Parser): bigint {
  const { position } = p;
  const text = numberText(p);
  if (!/^-?\d+$/.test(text)) throw syntaxError('the start of IDENTITY must be an integer', position);
  return BigInt(text);
}

function attribute(p: Parser): Attributes | null {
  if (p.accept('identity')) return { countsFrom: p.at('(') ? p.parenthesized(identityStart) : 0n };
  if (p.opens('not null')) return { notNull: true };
  if (p.accept('null')) return { notNull: false };
  if (p.accept('default')) return { default: written(p, () => p.restrictedExpression()) };
  if (p.accept('comment')) return { comment: string(p) };
  if (p.at('collate')) return { collation: collation(p) };
  if (p.at('generated always as (')) {
    p.expect('generated always as');
    const generated = p.parenthesized(written);
    p.accept('stored');
    return { generated };
  }
  return p.at('generated') ? { identity: identity(p) } : null;
}

export function generatedAlways(p: Parser): boolean {
  p.expect('generated');
  return p.expectAny(['always', 'by default']) === 'always';
}

export function identity(p: Parser): Identity {
  const always = generatedAlways(p);
  p.expect('as identity');
  return { always, options: p.at('(') ? p.parenthesized(sequenceOptions) : {} };
}

function conflict(column: ColumnDeclaration, added: Attributes): string | null {
  if (added.default && column.default) return 'multiple default values specified';
  if (isCounted(added) && isCounted(column)) return 'multiple identity specifications';
  if (added.generated && column.generated) return 'multiple generation clauses specified';
  if (added.collation && column.collation) return 'multiple COLLATE clauses specified';
  if (added.comment !== undefined && column.comment !== null) return 'multiple comments specified';
  const both = { ...column, ...added };
  if (both.default && isCounted(both)) return 'both default and identity specified';
  if (both.default && both.generated) return 'both default and generation expression specified';
  if (isCounted(both) && both.generated) return 'both identity and generation expression specified';
  const nullability = [column.notNull, added.notNull, isCounted(both) || null];
  return nullability.includes(true) && nullability.includes(false) ? 'conflicting NULL/NOT NULL declarations' : null;
}

function isCounted({ identity, countsFrom }: Attributes): boolean {
  return (identity ?? countsFrom ?? null) !== null;
}
