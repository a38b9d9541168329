import type * as Ast from '../ast.ts';
import { quoteIdentifier } from '../keywords.ts';
import { OBJECTS } from '../left-out.ts';
import { createTable } from './create-table.ts';
import { createIndex, createSearchIndex, SEARCH_METHODS } from './indexes.ts';
import { optionValue, string, wordOrString } from './literals.ts';
import {
  columnList,
  identifier,
  label,
  optionalColumnList,
  qualifiedName,
  qualify,
  roleName,
  tableColumn,
} from './names.ts';
import type { Parser } from './parser.ts';
import { queryOf, selectAll, temporaryWords } from './select.ts';
import { sequenceOptions } from './sequences.ts';

/** After CREATE. */
export function create(p: Parser): Ast.Definition {
  const orReplace = p.opens('or replace');
  const temporary = temporaryWords(p);
  // UNLOGGED only permits the loss of rows in a crash, and a table need not take that up.
  if (!temporary && p.accept('unlogged table')) return { ...createTable(p, false, orReplace), unlogged: true };
  if (p.at('unlogged sequence')) throw p.unsupported('an UNLOGGED sequence');
  p.refuse(OBJECTS, 'CREATE ');
  if (p.at('view') || p.at('recursive')) return createView(p, orReplace, temporary);
  if (orReplace && !p.at('table')) throw p.unexpected();
  if (p.at('table stream') && !p.at('(', 2) && !p.at('as', 2)) throw p.unsupported('CREATE TABLE STREAM');
  if (p.accept('table')) return createTable(p, temporary, orReplace);
  if (p.accept('sequence')) {
    const ifNotExists = p.accept('if not exists');
    return { kind: 'create-sequence', ifNotExists, temporary, name: qualifiedName(p), options: sequenceOptions(p) };
  }
  if (temporary) throw p.unexpected();
  const word = p.expectAny(['index', 'unique index', 'type', 'schema', 'database', 'extension', ...SEARCH_METHODS]);
  switch (word) {
    case 'index':
    case 'unique index':
      return createIndex(p, word === 'unique index');
    case 'type':
      return createEnum(p);
    case 'schema':
      return createSchema(p);
    case 'database':
      return createDatabase(p);
    case 'extension':
      return createExtension(p);
    default:
      p.expect('index');
      return createSearchIndex(p, word);
  }
}

function createView(p: Parser, orReplace: boolean, temporary: boolean): Ast.CreateView {
  const recursive = p.accept('recursive');
  p.expect('view');
  const name = qualifiedName(p);
  const columnNames = recursive ? columnList(p) : optionalColumnList(p);
  if (p.at('with')) throw p.unsupported('an option of a view');
  p.expect('as');
  const { position } = p;
  const body = { query: p.query(), text: p.textFrom(position) };
  if (p.at('with')) throw p.unsupported('WITH CHECK OPTION', 'Put a CHECK constraint on the table.');
  const view = { kind: 'create-view', name, orReplace, temporary, columnNames, ...body } as const;
  return recursive ? asRecursive(view) : view;
}

function asRecursive(view: Ast.CreateView): Ast.CreateView {
  const { name, position } = view.name;
  const table = { name: { name, position }, columns: view.columnNames, materialized: null, statement: view.query };
  const outer = queryOf(selectAll(qualify([table.name]), position));
  const columns = view.columnNames.map((column) => quoteIdentifier(column.name)).join(', ');
  return {
    ...view,
    query: { ...outer, with: { recursive: true, tables: [table], position } },
    text: `WITH RECURSIVE ${quoteIdentifier(name)}(${columns}) AS (${view.text}) SELECT * FROM ${quoteIdentifier(name)}`,
  };
}

function createEnum(p: Parser): Ast.CreateEnum {
  const name = qualifiedName(p);
  if (!p.accept('as enum')) throw p.unsupported('CREATE TYPE other than AS ENUM', 'Use separate columns, or jsonb.');
  return { kind: 'create-enum', name, labels: p.accept('( )') ? [] : p.parenthesizedList(string) };
}

function createSchema(p: Parser): Ast.CreateSchema {
  const ifNotExists = p.accept('if not exists');
  const name = p.at('authorization') ? null : identifier(p);
  const owner = p.accept('authorization') ? roleName(p) : null;
  if (p.at('create') || p.at('grant')) {
    throw p.unsupported(`CREATE SCHEMA ... ${p.token.key.toUpperCase()}`, 'Use a separate statement.');
  }
  return { kind: 'create-schema', name, ifNotExists, owner, comment: p.accept('comment') ? string(p) : null };
}

function createDatabase(p: Parser): Ast.CreateDatabase {
  const name = identifier(p);
  const options: Ast.Option[] = [];
  p.accept('with');
  while (!p.atStatementEnd()) {
    const { position } = p;
    const option = p.accept('connection limit') ? 'connection_limit' : label(p).name;
    p.accept('=');
    options.push({ name: option, position, value: p.accept('default') ? null : optionValue(p) });
  }
  return { kind: 'create-database', name, options };
}

function createExtension(p: Parser): Ast.CreateExtension {
  const head = { ifNotExists: p.accept('if not exists'), name: identifier(p) };
  let schema: Ast.Identifier | null = null;
  let version: string | null = null;
  p.accept('with');
  while (!p.atStatementEnd()) {
    // No extension requires another, which leaves CASCADE nothing to do.
    const option = p.expectAny(['schema', 'version', 'cascade']);
    if (option === 'schema') schema = identifier(p);
    if (option === 'version') version = wordOrString(p);
  }
  return { kind: 'create-extension', ...head, schema, version };
}

/** The type of object that `verb` acts on. */
export function objectType(p: Parser, verb: string): Ast.ObjectType {
  p.refuse(OBJECTS, `${verb} `);
  return p.expectAny(['table', 'view', 'index', 'sequence', 'type', 'schema', 'database', 'extension']);
}

export function objectName(p: Parser, type: Ast.ObjectType): Ast.QualifiedName {
  return type === 'schema' || type === 'database' || type === 'extension' ? qualify([identifier(p)]) : qualifiedName(p);
}

export function cascades(p: Parser): boolean {
  return p.acceptAny(['cascade', 'restrict']) === 'cascade';
}

/** After DROP. */
export function drop(p: Parser): Ast.Drop {
  const type = objectType(p, 'DROP');
  const concurrently = type === 'index' && p.accept('concurrently');
  const head = { kind: 'drop', objectType: type, concurrently, ifExists: p.accept('if exists') } as const;
  if (type !== 'database')
    return { ...head, names: p.list(() => objectName(p, type)), cascade: cascades(p), force: false };
  const names = [objectName(p, type)];
  return { ...head, names, cascade: false, force: p.acceptAny(['with ( force )', '( force )']) !== null };
}

/** After COMMENT. */
export function comment(p: Parser): Ast.Comment {
  p.expect('on');
  const target = commentTarget(p);
  p.expect('is');
  return { kind: 'comment', target, text: p.accept('null') ? null : string(p) };
}

function commentTarget(p: Parser): Ast.Comment['target'] {
  if (p.accept('column')) {
    const { table, column } = tableColumn(p);
    return { kind: 'column', table, name: column };
  }
  if (p.accept('constraint')) {
    const name = identifier(p);
    p.expect('on');
    return { kind: 'constraint', name, table: qualifiedName(p) };
  }
  const kind = objectType(p, 'COMMENT ON');
  return { kind, name: objectName(p, kind) };
}
