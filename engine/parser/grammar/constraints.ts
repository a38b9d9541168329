import type { Constraint, ConstraintBody, Identifier, ReferentialAction } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { CONSTRAINT_CLAUSES, TABLE_ELEMENTS } from '../left-out.ts';
import { includedColumns, nullsDistinct, withStorageParameters, written } from './indexes.ts';
import { columnList, identifier, optionalColumnList, qualifiedName } from './names.ts';
import type { Parser } from './parser.ts';

const REFERENTIAL_ACTIONS = {
  'no action': 'no-action',
  restrict: 'restrict',
  cascade: 'cascade',
  'set null': 'set-null',
  'set default': 'set-default',
} as const;

export function atTableConstraint(p: Parser): boolean {
  return ['constraint', 'primary', 'unique', 'check', 'foreign'].includes(p.token.key);
}

export function constraintName(p: Parser): Identifier | null {
  return p.accept('constraint') ? identifier(p) : null;
}

export function tableConstraint(p: Parser): Constraint {
  const { position } = p;
  const name = constraintName(p);
  p.refuse(TABLE_ELEMENTS);
  const body = p.opens('foreign key') ? references(p, columnList(p)) : keyOrCheck(p, null);
  if (body === null) throw p.unexpected();
  return withAttributes(p, body, name, position);
}

/** A constraint written on `column`, if one starts here. */
export function columnConstraint(p: Parser, column: Identifier, name: Identifier | null): Constraint | null {
  const { position } = p;
  const body = p.at('references') ? references(p, [column]) : keyOrCheck(p, column);
  return body && withAttributes(p, body, name, position);
}

function keyOrCheck(p: Parser, column: Identifier | null): ConstraintBody | null {
  if (p.accept('check')) return { kind: 'check', condition: p.parenthesized(written) };
  const kind = p.opens('primary key') ? 'primary-key' : p.accept('unique') ? 'unique' : null;
  if (kind === null) return null;
  if (p.at('using index') && column === null) {
    throw p.unsupported('a constraint USING INDEX', 'List the columns, and drop the index.');
  }
  return {
    kind,
    nullsDistinct: kind === 'primary-key' || nullsDistinct(p),
    // The Lakehouse dialect lets the table's key follow the last column with no comma.
    columns: column === null || p.at('(') ? columnList(p) : [column],
    include: includedColumns(p),
    storageParameters: withStorageParameters(p),
    state: {
      enabled: either(p, 'enable', 'disable'),
      validated: either(p, 'validate', 'novalidate'),
      relied: either(p, 'rely', 'norely'),
    },
  };
}

function either(p: Parser, yes: string, no: string): boolean | undefined {
  const word = p.acceptAny([yes, no]);
  return word === null ? undefined : word === yes;
}

function references(p: Parser, columns: Identifier[]): ConstraintBody {
  p.expect('references');
  const target = { table: qualifiedName(p), referencedColumns: optionalColumnList(p) };
  if (p.at('match partial')) throw p.unsupported('MATCH PARTIAL');
  const matchFull = p.accept('match') && p.expectAny(['full', 'simple']) === 'full';
  const updateFirst = referentialAction(p, 'on update');
  const onDelete = referentialAction(p, 'on delete') ?? 'no-action';
  const onUpdate = updateFirst ?? referentialAction(p, 'on update') ?? 'no-action';
  return { kind: 'foreign-key', columns, ...target, matchFull, onDelete, onUpdate };
}

function referentialAction(p: Parser, event: string): ReferentialAction | null {
  if (!p.accept(event)) return null;
  const action = p.expectAny(['no action', 'restrict', 'cascade', 'set null', 'set default']);
  if (p.at('(')) throw p.unsupported(`${action.toUpperCase()} with a column list`);
  return REFERENTIAL_ACTIONS[action];
}

function withAttributes(p: Parser, body: ConstraintBody, name: Identifier | null, position: number): Constraint {
  const attributes = constraintAttributes(p);
  const kind = body.kind.replace('-', ' ').toUpperCase();
  if (attributes.deferrable && body.kind === 'check')
    throw syntaxError('CHECK constraints cannot be marked DEFERRABLE', position);
  if (attributes.notValid && body.kind !== 'check' && body.kind !== 'foreign-key') {
    throw syntaxError(`${kind} constraints cannot be marked NOT VALID`, position);
  }
  p.refuse(CONSTRAINT_CLAUSES);
  return { ...body, ...attributes, name, position };
}

export function constraintAttributes(p: Parser): Pick<Constraint, 'deferrable' | 'initiallyDeferred' | 'notValid'> {
  // No table inherits from another, so NO INHERIT always holds.
  const phrases = [
    'deferrable',
    'not deferrable',
    'initially deferred',
    'initially immediate',
    'not valid',
    'no inherit',
  ];
  const seen = new Set<string>();
  for (;;) {
    const { position } = p;
    const phrase = p.acceptAny(phrases);
    if (phrase === null) break;
    seen.add(phrase);
    if (seen.has('not deferrable') && seen.has('initially deferred')) {
      throw syntaxError('constraint declared INITIALLY DEFERRED must be DEFERRABLE', position);
    }
    if (
      (seen.has('deferrable') && seen.has('not deferrable')) ||
      (seen.has('initially deferred') && seen.has('initially immediate'))
    ) {
      throw syntaxError('conflicting constraint properties', position);
    }
  }
  const initiallyDeferred = seen.has('initially deferred');
  return {
    deferrable: initiallyDeferred || seen.has('deferrable'),
    initiallyDeferred,
    notValid: seen.has('not valid'),
  };
}
