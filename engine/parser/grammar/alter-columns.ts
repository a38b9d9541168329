/** The actions of ALTER TABLE that may name a nested field, such as `addr.zip`, in place of a column. */

import type { AlterAction, ColumnChange, ColumnPlace, FieldChange, QualifiedName } from '../ast.ts';
import { columnDeclaration } from './columns.ts';
import { cascades } from './definitions.ts';
import { string } from './literals.ts';
import { dottedNames, identifier } from './names.ts';
import type { Parser } from './parser.ts';
import { memberType, typeName } from './types.ts';

/** After ADD COLUMN. */
export function addColumn(p: Parser, table: QualifiedName): AlterAction {
  const ifNotExists = p.accept('if not exists');
  if (!p.at('.', 1)) return { kind: 'add-column', ifNotExists, ...columnDeclaration(p, table), place: place(p) };
  const [name, ...path] = dottedNames(p);
  const field = { type: memberType(p), comment: p.accept('comment') ? string(p) : null, place: place(p) };
  return { kind: 'alter-field', name, path, change: { kind: 'add', ifNotExists, ...field } };
}

/** After DROP COLUMN. */
export function dropColumn(p: Parser): AlterAction {
  const ifExists = p.accept('if exists');
  const [name, ...path] = dottedNames(p);
  if (path.length === 0) return { kind: 'drop-column', ifExists, name, cascade: cascades(p) };
  return { kind: 'alter-field', name, path, change: { kind: 'drop', ifExists } };
}

/** After CHANGE. A type, a comment and a place may be given together. */
export function changeColumn(p: Parser): AlterAction[] {
  p.accept('column');
  const [name, ...path] = dottedNames(p);
  const changes: (ColumnChange & FieldChange)[] = [];
  if (!['comment', 'first', 'after', 'before'].includes(p.token.key)) {
    p.accept('type');
    changes.push({ kind: 'widen', type: path.length > 0 ? memberType(p) : typeName(p) });
  }
  if (p.accept('comment')) changes.push({ kind: 'comment', text: string(p) });
  const moved = place(p);
  if (moved) changes.push({ kind: 'move', place: moved });
  return changes.map((change) =>
    path.length > 0 ? { kind: 'alter-field', name, path, change } : { kind: 'alter-column', name, change },
  );
}

/** After ALTER COLUMN, at a path. */
export function alterField(p: Parser): AlterAction {
  const [name, ...path] = dottedNames(p);
  const isComment = p.expectAny(['type', 'comment']) === 'comment';
  const change: FieldChange = isComment ? { kind: 'comment', text: string(p) } : { kind: 'widen', type: memberType(p) };
  return { kind: 'alter-field', name, path, change };
}

function place(p: Parser): ColumnPlace | null {
  const side = p.acceptAny(['first', 'after', 'before']);
  return side && (side === 'first' ? { side } : { side, of: identifier(p) });
}
