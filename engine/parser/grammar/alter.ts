import type { Alter, AlterAction, ColumnChange, ObjectType, QualifiedName, SequenceOptions } from '../ast.ts';
import { COLUMN_CHANGES, TABLE_ACTIONS, TABLE_ELEMENTS } from '../left-out.ts';
import { addColumn, alterField, changeColumn, dropColumn } from './alter-columns.ts';
import { generatedAlways, identity } from './columns.ts';
import { atTableConstraint, constraintAttributes, tableConstraint } from './constraints.ts';
import { cascades, objectName, objectType } from './definitions.ts';
import { collation, written } from './indexes.ts';
import { partitionClauses } from './layout.ts';
import { properties, propertyKey, storageParameters, string } from './literals.ts';
import { dottedNames, identifier, relationName, roleName } from './names.ts';
import type { Parser } from './parser.ts';
import { sequenceOption, sequenceOptions } from './sequences.ts';
import { set, settingCommand } from './settings.ts';
import { typeName } from './types.ts';

/** After ALTER. */
export function alter(p: Parser): Alter {
  const type = objectType(p, 'ALTER');
  if (p.at('all in tablespace')) throw p.unsupported('TABLESPACE');
  const ifExists = p.accept('if exists');
  const name = type === 'table' ? relationName(p) : objectName(p, type);
  return { kind: 'alter', objectType: type, name, ifExists, actions: actions(p, type, name) };
}

function actions(p: Parser, type: ObjectType, name: QualifiedName): AlterAction[] {
  if (p.accept('rename to')) return [{ kind: 'rename', to: identifier(p) }];
  if (type !== 'schema' && type !== 'database' && p.accept('set schema'))
    return [{ kind: 'set-schema', schema: identifier(p) }];
  if (type === 'table' || type === 'view' || type === 'index') {
    return p.accept('rename') ? [renamePart(p)] : tableActions(p, name);
  }
  if (type === 'schema' && (p.at('set comment') || p.at('set properties') || p.at('unset')))
    return [tableAction(p, name)];
  if (p.opens('owner to')) return [{ kind: 'set-owner', owner: roleName(p) }];
  if (type === 'database' && (p.at('set') || p.at('reset')) && !p.at('set tablespace')) return [defaultSetting(p)];
  const action = type === 'sequence' ? sequenceAction(p) : type === 'type' ? enumAction(p) : null;
  if (action !== null) return [action];
  if (p.token.kind !== 'word') throw p.unexpected();
  throw p.unsupported(`ALTER ${type} ... ${p.token.key}`.toUpperCase());
}

function defaultSetting(p: Parser): AlterAction {
  const first = p.peek();
  const change = p.expectAny(['set', 'reset']) === 'set' ? set(p) : settingCommand(p, 'reset');
  if (change.kind === 'reset') return { kind: 'set-default-setting', name: change.name, values: [] };
  if (change.kind !== 'set' || change.local) throw p.errorAt(first, 'syntax error');
  return { kind: 'set-default-setting', name: change.name, values: change.values };
}

function renamePart(p: Parser): AlterAction {
  const kind = p.acceptAny(['column', 'constraint']) === 'constraint' ? 'rename-constraint' : 'rename-column';
  const [name, ...path] = kind === 'rename-column' ? dottedNames(p) : [identifier(p)];
  p.expect('to');
  const to = identifier(p);
  return path.length > 0 ? { kind: 'alter-field', name, path, change: { kind: 'rename', to } } : { kind, name, to };
}

const VERBS = [
  'add',
  'drop',
  'alter',
  'change',
  'validate constraint',
  'owner to',
  'set',
  'reset',
  'unset properties',
] as const;

function tableActions(p: Parser, table: QualifiedName): AlterAction[] {
  // ADD COLUMN and DROP COLUMN may go on to further columns without being said again.
  let repeat: (() => AlterAction) | null = null;
  const next = (): AlterAction[] => {
    p.refuse(TABLE_ACTIONS, 'ALTER TABLE ... ');
    if (repeat && !VERBS.some((verb) => p.at(verb))) return [repeat()];
    repeat = p.at('add column') ? () => addColumn(p, table) : p.at('drop column') ? () => dropColumn(p) : null;
    if (!p.at('add columns (')) return p.accept('change') ? changeColumn(p) : [tableAction(p, table)];
    p.expect('add columns');
    return p.parenthesizedList(() => addColumn(p, table));
  };
  return p.list(next).flat();
}

function tableAction(p: Parser, table: QualifiedName): AlterAction {
  switch (
    p.expectAny(['add', 'drop', 'alter', 'validate constraint', 'owner to', 'set', 'reset', 'unset properties'])
  ) {
    case 'add':
      return add(p, table);
    case 'drop':
      return dropPart(p);
    case 'alter':
      return alterPart(p);
    case 'validate constraint':
      return { kind: 'validate-constraint', name: identifier(p) };
    case 'owner to':
      return { kind: 'set-owner', owner: roleName(p) };
    case 'set':
      if (p.accept('comment')) return { kind: 'set-comment', text: string(p) };
      if (p.acceptAny(['properties', 'tblproperties'])) return { kind: 'set-properties', options: properties(p) };
      return { kind: 'set-storage-parameters', options: storageParameters(p) };
    case 'reset':
      return { kind: 'reset-storage-parameters', options: storageParameters(p) };
    case 'unset properties':
      return { kind: 'unset-properties', options: p.parenthesizedList(propertyKey) };
  }
}

function add(p: Parser, table: QualifiedName): AlterAction {
  p.refuse(TABLE_ELEMENTS);
  if (atTableConstraint(p)) return { kind: 'add-constraint', constraint: tableConstraint(p) };
  p.accept('column');
  return addColumn(p, table);
}

function dropPart(p: Parser): AlterAction {
  if (p.at('partition (') || p.at('if exists partition (')) {
    return { kind: 'drop-partitions', ifExists: p.accept('if exists'), partitions: partitionClauses(p) };
  }
  if (p.acceptAny(['column', 'constraint']) !== 'constraint') return dropColumn(p);
  return { kind: 'drop-constraint', ifExists: p.accept('if exists'), name: identifier(p), cascade: cascades(p) };
}

function alterPart(p: Parser): AlterAction {
  const isConstraint = p.acceptAny(['column', 'constraint']) === 'constraint';
  if (!isConstraint && p.at('.', 1)) return alterField(p);
  const name = identifier(p);
  if (!isConstraint) return { kind: 'alter-column', name, change: columnChange(p) };
  const { deferrable, initiallyDeferred } = constraintAttributes(p);
  return { kind: 'alter-constraint', name, deferrable, initiallyDeferred };
}

function columnChange(p: Parser): ColumnChange {
  p.refuse(COLUMN_CHANGES, 'ALTER COLUMN ... ');
  if (p.acceptAny(['type', 'set data type'])) {
    return {
      kind: 'type',
      type: typeName(p),
      collation: collation(p),
      using: p.accept('using') ? p.expression() : null,
    };
  }
  if (p.accept('set default')) return { kind: 'default', default: written(p) };
  if (p.accept('set not null')) return { kind: 'not-null', notNull: true };
  if (p.accept('add')) return { kind: 'add-identity', identity: identity(p) };
  if (p.accept('comment')) return { kind: 'comment', text: string(p) };
  if (!p.accept('drop')) return identityChange(p);
  if (p.accept('default')) return { kind: 'default', default: null };
  if (p.accept('identity')) return { kind: 'drop-identity', ifExists: p.accept('if exists') };
  p.expect('not null');
  return { kind: 'not-null', notNull: false };
}

function identityChange(p: Parser): ColumnChange {
  let always: boolean | null = null;
  let options: SequenceOptions = {};
  do {
    if (!p.at('restart')) p.expect('set');
    const option = sequenceOption(p);
    if (option === null) always = generatedAlways(p);
    options = { ...options, ...option };
  } while (p.at('set') || p.at('restart'));
  return { kind: 'set-identity', always, options };
}

function sequenceAction(p: Parser): AlterAction | null {
  const options = sequenceOptions(p);
  return Object.keys(options).length > 0 ? { kind: 'sequence-options', options } : null;
}

function enumAction(p: Parser): AlterAction | null {
  if (p.accept('rename value')) {
    const label = string(p);
    p.expect('to');
    return { kind: 'rename-label', label, to: string(p) };
  }
  if (!p.accept('add value')) return null;
  const added = { ifNotExists: p.accept('if not exists'), label: string(p) };
  const side = p.acceptAny(['before', 'after']);
  return { kind: 'add-label', ...added, neighbor: side && { side, label: string(p) } };
}
