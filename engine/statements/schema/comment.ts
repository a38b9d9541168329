import type { Definition } from '../../catalog/definitions.ts';
import {
  columnNamed,
  constraintNamed,
  missing,
  type NamedObject,
  nounFor,
  requireKind,
  typeOf,
  wrongKind,
} from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockObject, lockRelation } from '../locking.ts';

import { changePart, replaceColumn } from './parts.ts';

/** It keeps out other DDL, and lets writers in. */
const MODE = 'share update exclusive';

export async function comment(context: StatementContext, { target, text }: Ast.Comment): Promise<void> {
  const comment = text || null;
  if ('table' in target) {
    const relation = await lockRelation(context, target.table, MODE);
    context.transaction.define(commentInside(relation, target.kind, target.name.name, comment));
    return;
  }
  const found = await lockObject(context, target.kind, target.name, MODE);
  if (!found) throw missing(context.catalog, nounFor(target.kind), target.name);
  if (typeOf(found) !== target.kind || found.kind === 'system') throw wrongKind(found, target.kind);
  context.transaction.define(
    found.kind === 'index'
      ? changePart(found.table, found.index.id, { comment: comment ?? undefined })
      : { ...found, comment },
  );
}

function commentInside(
  relation: NamedObject,
  kind: 'column' | 'constraint',
  name: string,
  comment: string | null,
): Definition {
  if (kind === 'column' && relation.kind === 'view')
    return replaceColumn(relation, { ...columnNamed(relation, name), comment });
  const table = requireKind(relation, 'table');
  if (kind === 'column') return replaceColumn(table, { ...columnNamed(table, name), comment });
  return changePart(table, constraintNamed(table, name).id, { comment: comment ?? undefined });
}
