import type { Expression, GroupingElement, QualifiedName, Query, Select, SelectItem } from '../ast.ts';
import { isBareLabel } from '../keywords.ts';
import { fromItem } from './from.ts';
import { afterForeignUnit, markFinalUnit } from './intervals.ts';
import { columnList, identifier, isLabel, label, qualifiedName } from './names.ts';
import { atSubquery, expression, type IntoTarget, type Parser, whereClause } from './parser.ts';
import { atExpression, atSoftClause } from './soft-words.ts';
import { windowSpecification } from './windows.ts';

const AFTER_ITEMS = new Set(
  ') into from where group having window union intersect except order limit offset fetch for on returning with'.split(
    ' ',
  ),
);

/** `SELECT * FROM table` */
export function selectAll(table: QualifiedName, position: number): Select {
  return {
    kind: 'select',
    distinct: false,
    distinctOn: [],
    items: [{ expression: { kind: 'star', qualifiers: [], position }, alias: null }],
    from: [{ kind: 'table', name: table, alias: null, position: table.position }],
    where: null,
    groupBy: [],
    groupByAll: false,
    distinctGroupingSets: false,
    having: null,
    windows: [],
    position,
  };
}

export function queryOf(body: Query['body']): Query {
  const { position } = body;
  return {
    kind: 'query',
    with: null,
    body,
    orderBy: [],
    limit: null,
    withTies: false,
    offset: null,
    locking: [],
    position,
  };
}

export function select(p: Parser): Select {
  const { position } = p;
  p.expect('select');
  const distinct = p.acceptAny(['all', 'distinct']) === 'distinct';
  const distinctOn = distinct && p.accept('on') ? p.parenthesizedList(expression) : [];
  const items = !distinct && (p.atStatementEnd() || AFTER_ITEMS.has(p.token.key)) ? [] : selectItems(p);
  if (p.accept('into')) p.selectInto(intoTarget(p));
  const from = p.accept('from') ? p.list(fromItem) : [];
  const where = whereClause(p);
  const grouped = p.opens('group by');
  const groupByAll = grouped && p.at('all') && (!atExpression(p, 1) || p.at('qualify', 1) || p.at('minus', 1));
  const distinctGroupingSets = grouped && p.acceptAny(['all', 'distinct']) === 'distinct';
  const groupBy = grouped && !groupByAll ? p.list(groupingElement) : [];
  const having = p.accept('having') ? p.expression() : null;
  const early = p.accept('qualify') ? p.expression() : undefined;
  const windows = p.accept('window') ? p.list(namedWindow) : [];
  const qualify = early ?? (p.accept('qualify') ? p.expression() : undefined);
  return {
    kind: 'select',
    distinct,
    distinctOn,
    items,
    from,
    where,
    groupBy,
    distinctGroupingSets,
    groupByAll,
    having,
    qualify,
    windows,
    position,
  };
}

/** The list may end in a comma. */
function selectItems(p: Parser): SelectItem[] {
  const items = [selectItem(p)];
  while (p.accept(',') && !p.at('from') && !p.atStatementEnd()) items.push(selectItem(p));
  return items;
}

export function selectItem(p: Parser): SelectItem {
  const { position } = p;
  const bareStar = p.accept('*');
  const item: Expression = bareStar ? { kind: 'star', qualifiers: [], position } : p.expression();
  if (item.kind === 'star' && p.at('except (') && !atSubquery(p, 1)) {
    p.advance();
    return { expression: item, alias: null, except: columnList(p) };
  }
  if (item.kind === 'call' && p.at('as (') && p.accept('as'))
    return { expression: item, alias: null, aliases: columnList(p) };
  const labelled = !bareStar && (p.accept('as') || (isLabel(p.token) && isBareLabel(p.token.key) && !atSoftClause(p)));
  if (labelled) return { expression: item, alias: label(p) };
  const unnamed = { expression: item, alias: null, written: p.textFrom(position) };
  if (!afterForeignUnit(p)) return unnamed;
  return { ...unnamed, expression: markFinalUnit(item, p.peek(-1).start), postgresAlias: p.peek(-1).key };
}

function intoTarget(p: Parser): IntoTarget {
  // These words can also be the table's name.
  const isModifier = isLabel(p.peek()) && !AFTER_ITEMS.has(p.peek().key);
  const temporary = isModifier && temporaryWords(p);
  const unlogged = isModifier && !temporary && p.accept('unlogged');
  p.accept('table');
  return { name: qualifiedName(p), temporary, unlogged };
}

export function temporaryWords(p: Parser): boolean {
  const spellings = ['temp', 'temporary', 'local temp', 'local temporary', 'global temp', 'global temporary'];
  return p.acceptAny(spellings) !== null;
}

function groupingElement(p: Parser): GroupingElement {
  if (p.accept('( )')) return { kind: 'list', expressions: [] };
  if (p.accept('grouping sets'))
    return { kind: 'sets', elements: p.parenthesizedList(() => p.nested(groupingElement)) };
  const kind = p.at('(', 1) ? p.acceptAny(['rollup', 'cube']) : null;
  return kind === null
    ? { kind: 'list', expressions: groupingList(p) }
    : { kind, lists: p.parenthesizedList(groupingList) };
}

function groupingList(p: Parser): Expression[] {
  return flattenRows(p.expression());
}

function flattenRows(item: Expression): Expression[] {
  return item.kind === 'row' && !item.explicit ? item.fields.flatMap(flattenRows) : [item];
}

function namedWindow(p: Parser): Select['windows'][number] {
  const name = identifier(p);
  p.expect('as');
  return { name, specification: windowSpecification(p) };
}
