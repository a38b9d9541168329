/** The FROM clause of a view. */
import type { RelationDefinition } from '../../catalog/definitions.ts';
import { columnById } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { columnsOf, findRelation, type RelationEntry } from '../objects.ts';
import type { BoundView } from './bound-view.ts';
import { type Layout, Unprintable } from './layout.ts';
import { nameList, type ViewExpressions, words } from './view-expressions.ts';

export interface SourcePrinting {
  readonly view: BoundView;
  readonly layout: Layout;
  readonly expressions: ViewExpressions;
  /** The names of the WITH queries in reach. */
  readonly commonTables: readonly string[];
  query(query: Ast.Query): string;
}

export function sourceText(item: Ast.FromItem, printing: SourcePrinting): string {
  switch (item.kind) {
    case 'table':
      return tableText(item, printing);
    case 'derived':
      return `${item.lateral ? 'LATERAL ' : ''}(${printing.query(item.query)})${aliasText(item.alias)}`;
    case 'function':
      if (item.view) throw new Unprintable();
      return functionText(item, printing);
    case 'join':
      return joinText(item, printing);
    default:
      throw new Unprintable();
  }
}

function aliasText(
  alias: { readonly name: string; readonly columns: readonly { readonly name: string }[] } | null,
): string {
  if (!alias) return '';
  return ` ${quoteIdentifier(alias.name)}${alias.columns.length > 0 ? `(${nameList(alias.columns)})` : ''}`;
}

/** A table that was renamed gets its old name as an alias, so that nothing else in the text has to change. */
function tableText({ name, alias }: Ast.TableReference, { view, commonTables }: SourcePrinting): string {
  if (name.schema === null && commonTables.includes(name.name)) return quoteIdentifier(name.name) + aliasText(alias);
  const before = view.original.findRelation(name.schema, name.name);
  const now = before && findRelation(view.catalog, before.id);
  if (!before || !now) throw new Unprintable();
  const isShadowed = commonTables.includes(now.name);
  const written = isShadowed
    ? [view.catalog.schemaName(now.schema), now.name].map(quoteIdentifier).join('.')
    : view.catalog.displayName('relation', now.schema, now.name);
  const given = alias?.columns.map((column) => column.name) ?? [];
  const columns = [...given, ...(view.keepsOldNames ? oldNames(before, now).slice(given.length) : [])];
  if (!alias && columns.length === 0 && now.name === name.name) return written;
  return written + aliasText({ name: alias?.name ?? name.name, columns: columns.map((column) => ({ name: column })) });
}

/** Empty if nothing has changed. A column that is newer than the view gets a name that nothing in it can mean. */
function oldNames(before: RelationDefinition, now: RelationEntry): string[] {
  if (before.kind !== 'table' && before.kind !== 'view') return [];
  const columns = columnsOf(now);
  const names = columns.map(({ id, name }) => columnById(before, id).name || `${name}_${before.id}`);
  return names.some((name, place) => name !== columns[place].name) ? names : [];
}

function functionText(
  { functions, withOrdinality, alias }: Ast.FunctionTable,
  { expressions }: SourcePrinting,
): string {
  const calls = functions.map(({ call, columns }) => {
    const declared = columns.map(({ name, type }) => `${quoteIdentifier(name.name)} ${expressions.type(type)}`);
    return expressions.print(call).text + (declared.length > 0 ? ` AS (${declared.join(', ')})` : '');
  });
  const isSimple = functions.length === 1 && functions[0].columns.length === 0;
  const source = isSimple ? calls[0] : `ROWS FROM(${calls.join(', ')})`;
  return `${source}${withOrdinality ? ' WITH ORDINALITY' : ''}${aliasText(alias)}`;
}

function joinText({ type, left, right, condition, alias }: Ast.Join, printing: SourcePrinting): string {
  const { layout, expressions } = printing;
  const inner = sourceText(right, printing);
  const parts = [
    condition.kind === 'natural' || condition.kind === 'cross' ? words(condition.kind) : '',
    type === 'inner' ? '' : words(type),
    'JOIN',
    layout.pretty && right.kind === 'join' && !right.alias ? `(${inner})` : inner,
    condition.kind === 'on' ? `ON ${layout.group(expressions.print(condition.predicate).text)}` : '',
    condition.kind === 'using' ? `USING (${nameList(condition.columns)})` : '',
    condition.kind === 'using' && condition.alias ? `AS ${quoteIdentifier(condition.alias.name)}` : '',
  ];
  const text = sourceText(left, printing) + layout.line(-3) + parts.filter(Boolean).join(' ');
  return alias ? `(${text})${aliasText(alias)}` : layout.group(text);
}
