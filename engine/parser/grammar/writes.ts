import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { fromItem } from './from.ts';
import { indexElement } from './indexes.ts';
import { identifier, isName, qualifiedName, relationName } from './names.ts';
import { atSubquery, type Parser, whereClause } from './parser.ts';
import { subscripts } from './primary.ts';
import { queryAfter, valuesRow, withClause } from './queries.ts';
import { selectItem } from './select.ts';
import { sortOrder } from './windows.ts';

type Start = Pick<Ast.Write, 'with' | 'position'>;

export function queryOrWrite(p: Parser): Ast.Query | Ast.Write {
  const start = { position: p.position, with: withClause(p) };
  if (p.accept('insert overwrite')) return insert(p, start, true);
  if (p.opens('insert into')) return insert(p, start, false);
  if (p.accept('update')) return update(p, start);
  if (p.opens('delete from')) return deleteFrom(p, start);
  if (p.opens('merge into')) return merge(p, start);
  return queryAfter(p, start.with);
}

function tableReference(name: Ast.QualifiedName, alias: Ast.Identifier | null): Ast.TableReference {
  return { kind: 'table', name, alias: alias && { ...alias, columns: [] }, position: name.position };
}

function targetTable(p: Parser): Ast.TableReference {
  const name = relationName(p);
  return tableReference(name, p.accept('as') || (isName(p.token) && !p.at('set')) ? identifier(p) : null);
}

function targetColumn(p: Parser): Ast.TargetColumn {
  const column = { ...identifier(p), subscripts: subscripts(p) };
  if (p.at('.')) {
    throw p.unsupported(
      'assignment to a field',
      'Name the column alone, without its table. For a field of a struct, use struct_update.',
    );
  }
  return column;
}

function returning(p: Parser): Ast.SelectItem[] {
  return p.accept('returning') ? p.list(selectItem) : [];
}

function insertTargets(p: Parser): Pick<Ast.Insert, 'columns' | 'overriding'> {
  const columns = p.at('(') && !atSubquery(p) ? p.parenthesizedList(targetColumn) : [];
  const overriding = p.accept('overriding') ? p.expectAny(['system', 'user']) : null;
  if (overriding !== null) p.expect('value');
  return { columns, overriding };
}

function partitionValue(p: Parser): Ast.Insert['partition'][number] {
  const column = identifier(p);
  if (p.at('(')) throw syntaxError('a partition transform cannot be named in a PARTITION clause', column.position);
  return { column, value: p.accept('=') ? p.expression() : null };
}

function insert(p: Parser, start: Start, overwrite: boolean): Ast.Insert {
  p.accept('table');
  const table = tableReference(qualifiedName(p), p.accept('as') ? identifier(p) : null);
  const partition = p.accept('partition') ? p.parenthesizedList(partitionValue) : [];
  const targets = insertTargets(p);
  const source = targets.columns.length === 0 && p.opens('default values') ? null : p.query();
  return {
    kind: 'insert',
    ...start,
    table,
    overwrite,
    partition,
    ...targets,
    source,
    onConflict: onConflict(p),
    returning: returning(p),
  };
}

function onConflict(p: Parser): Ast.OnConflict | null {
  const { position } = p;
  if (!p.opens('on conflict')) return null;
  const target = conflictTarget(p);
  p.expect('do');
  if (p.accept('nothing')) return { target, update: null, position };
  p.expect('update');
  return { target, update: { assignments: assignments(p), where: whereClause(p) }, position };
}

function conflictTarget(p: Parser): Ast.OnConflict['target'] {
  if (p.opens('on constraint')) return { kind: 'constraint', name: identifier(p) };
  return p.at('(') ? { kind: 'index', elements: p.parenthesizedList(indexElement), where: whereClause(p) } : null;
}

function assignments(p: Parser): Ast.Assignment[] {
  p.expect('set');
  return p.list(assignment).flat();
}

function assignment(p: Parser): Ast.Assignment[] {
  const several = p.at('(');
  const columns = several ? p.parenthesizedList(targetColumn) : [targetColumn(p)];
  p.expect('=');
  const value = p.expression();
  if (!several) return [{ kind: 'single', column: columns[0], value }];
  if (value.kind === 'subquery') return [{ kind: 'subquery', columns, query: value.query }];
  if (value.kind !== 'row') {
    const message = 'source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression';
    throw new SqlError(SqlState.FeatureNotSupported, message, { position: value.position });
  }
  if (value.fields.length !== columns.length) {
    throw syntaxError('number of columns does not match number of values', value.position);
  }
  return columns.map((column, index) => ({ kind: 'single', column, value: value.fields[index] }));
}

function update(p: Parser, start: Start): Ast.Update {
  const head = { ...start, table: targetTable(p), assignments: assignments(p) };
  const from = p.accept('from') ? p.list(fromItem) : [];
  const where = whereClause(p);
  const orderBy = p.opens('order by') ? p.list(() => ({ expression: p.expression(), ...sortOrder(p) })) : [];
  const limit = p.accept('limit') ? p.expression() : null;
  return { kind: 'update', ...head, from, where, orderBy, limit, returning: returning(p) };
}

function deleteFrom(p: Parser, start: Start): Ast.Delete {
  const table = targetTable(p);
  const using = p.accept('using') ? p.list(fromItem) : [];
  return { kind: 'delete', ...start, table, using, where: whereClause(p), returning: returning(p) };
}

function merge(p: Parser, start: Start): Ast.Merge {
  const table = targetTable(p);
  p.expect('using');
  const source = fromItem(p);
  p.expect('on');
  const on = p.expression();
  const clauses = [mergeClause(p)];
  while (p.at('when')) clauses.push(mergeClause(p));
  return { kind: 'merge', ...start, table, source, on, clauses };
}

function mergeClause(p: Parser): Ast.MergeClause {
  const { position } = p;
  p.expect('when');
  const matched = p.expectAny(['matched', 'not matched']) === 'matched';
  const condition = p.accept('and') ? p.expression() : null;
  p.expect('then');
  return { matched, condition, action: mergeAction(p, matched), position };
}

function mergeAction(p: Parser, matched: boolean): Ast.MergeClause['action'] {
  if (p.opens('do nothing')) return { kind: 'nothing' };
  if (matched) {
    return p.expectAny(['update', 'delete']) === 'delete'
      ? { kind: 'delete' }
      : { kind: 'update', assignments: assignments(p) };
  }
  p.expect('insert');
  if (p.opens('default values')) return { kind: 'insert', columns: [], overriding: null, values: null };
  const targets = insertTargets(p);
  p.expect('values');
  return { kind: 'insert', ...targets, values: valuesRow(p) };
}
