import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Identifier, QualifiedName, RoleName } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { syntaxError } from '../errors.ts';
import { keywordCategory } from '../keywords.ts';
import { MAX_NAME_LENGTH, type Token } from '../lexer.ts';

export function isLabel(token: Token): boolean {
  return token.kind === 'word' || token.kind === 'quoted';
}

/** Whether `token` can name a column, a table or most other objects. */
export function isName(token: Token): boolean {
  return isLabel(token) && (keywordCategory(token.key) ?? 'column-name') === 'column-name';
}

export function isTypeOrFunctionName(token: Token): boolean {
  return isLabel(token) && (keywordCategory(token.key) ?? 'type-or-function-name') === 'type-or-function-name';
}

export function isUnreserved(token: Token): boolean {
  return isLabel(token) && keywordCategory(token.key) !== 'reserved';
}

/** A name where even a reserved word will do, as after AS or a dot. */
export function label(p: Cursor): Identifier {
  if (!isLabel(p.token)) throw p.unexpected();
  const { value: name, start: position } = p.token;
  if (name === '') throw p.errorAt(p.token, 'zero-length delimited identifier');
  if (name.length > MAX_NAME_LENGTH && [...name].length > MAX_NAME_LENGTH) {
    throw new SqlError(SqlState.NameTooLong, `identifier "${[...name].slice(0, 32).join('')}..." is too long`, {
      position,
      detail: `A name has at most ${MAX_NAME_LENGTH} characters.`,
    });
  }
  p.advance();
  return { name, position };
}

export function identifier(p: Cursor): Identifier {
  if (!isName(p.token)) throw p.unexpected();
  return label(p);
}

export function unreservedWord(p: Cursor): Identifier {
  if (!isUnreserved(p.token)) throw p.unexpected();
  return label(p);
}

export function columnList(p: Cursor): Identifier[] {
  return p.parenthesizedList(identifier);
}

export function optionalColumnList(p: Cursor): Identifier[] {
  return p.at('(') ? columnList(p) : [];
}

/** `first`, and the names that follow it after dots. */
export function dottedNames(p: Cursor, first = identifier(p)): Identifier[] {
  const parts = [first];
  while (p.accept('.')) parts.push(label(p));
  return parts;
}

export function qualify(parts: readonly Identifier[]): QualifiedName {
  const [{ position }] = parts;
  const names = parts.map((part) => part.name);
  if (names.length > 3)
    throw syntaxError(`improper qualified name (too many dotted names): ${names.join('.')}`, position);
  return { database: names.at(-3) ?? null, schema: names.at(-2) ?? null, name: names[names.length - 1], position };
}

export function qualifiedName(p: Cursor): QualifiedName {
  return qualify(dottedNames(p));
}

/** `[schema.]table.column` */
export function tableColumn(p: Cursor): { table: QualifiedName; column: Identifier } {
  const parts = dottedNames(p);
  const column = parts[parts.length - 1];
  if (parts.length === 1) throw syntaxError('column name must be qualified', column.position);
  return { table: qualify(parts.slice(0, -1)), column };
}

export function builtinName(name: string, position: number): QualifiedName {
  return { database: null, schema: 'pg_catalog', name, position };
}

/** No table inherits from another, so `ONLY t` and `t *` both mean `t`. */
export function relationName(p: Cursor): QualifiedName {
  if (p.accept('only')) return p.at('(') ? p.parenthesized(qualifiedName) : qualifiedName(p);
  const name = qualifiedName(p);
  p.accept('*');
  return name;
}

export function roleName(p: Cursor): RoleName {
  const { position } = p;
  return p.acceptAny(['current_user', 'current_role', 'session_user']) ? { name: null, position } : unreservedWord(p);
}
