import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { KeyIndexDefinition, KeyOrder, Properties } from '../../catalog/definitions.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { columnsOf, type IndexEntry, indexedIds, keyOf } from '../objects.ts';
import { defaultOperatorClass } from '../operator-classes.ts';
import { stringLiteral } from './layout.ts';
import { columnList, storedText } from './stored.ts';

/** Each key and included column, with nothing of its order. */
export function indexElements(entry: IndexEntry, catalog: DatabaseCatalog, pretty: boolean): string[] {
  const expressions = keyOf(entry)?.expressions ?? [];
  let next = 0;
  return indexedIds(entry).map((id) => {
    if (id !== 0) return columnList(entry.table, [id]);
    const stored = expressions[next++];
    const text = storedText(stored, entry.table, catalog, pretty);
    const isCall = stored.expr.kind !== 'cast' && /^[\w".]+\(.*\)$/s.test(text) && isOneGroup(text);
    return isCall ? text : `(${text})`;
  });
}

/** Whether the first parenthesis closes only at the end. */
function isOneGroup(text: string): boolean {
  const parentheses = text.replace(/'[^']*'|"[^"]*"|[^()]/g, '');
  let depth = 0;
  return [...parentheses.slice(0, -1)].every((parenthesis) => {
    depth += parenthesis === '(' ? 1 : -1;
    return depth > 0;
  });
}

export function indexDefinition(entry: IndexEntry, catalog: DatabaseCatalog, pretty: boolean): string {
  const { index, table } = entry;
  const schema = catalog.findSchema('pg_temp') === table.schema ? 'pg_temp' : catalog.schemaName(table.schema);
  const qualified = [schema, table.name].map(quoteIdentifier).join('.');
  const target = `INDEX ${quoteIdentifier(index.name)} ON ${pretty ? catalog.displayName('relation', table.schema, table.name) : qualified}`;
  if (index.kind !== 'key') {
    return `CREATE ${index.kind.toUpperCase()} ${target} (${columnList(table, index.columns)})${propertiesText(index.properties)}`;
  }
  const columns = columnsOf(entry);
  const keys = indexElements(entry, catalog, pretty)
    .slice(0, index.columns.length)
    .map((element, place) => element + orderText(index.orders?.[place], defaultOperatorClass(columns[place].type)));
  return [
    `CREATE ${index.unique ? 'UNIQUE ' : ''}${target} USING btree (${keys.join(', ')})`,
    includedText(entry.table, index),
    index.nullsNotDistinct ? ' NULLS NOT DISTINCT' : '',
    index.storageParameters?.length ? ` WITH (${index.storageParameters.map(parameterText).join(', ')})` : '',
    index.predicate ? ` WHERE ${storedText(index.predicate, table, catalog, pretty)}` : '',
  ].join('');
}

export function includedText(table: IndexEntry['table'], { included }: KeyIndexDefinition): string {
  return included?.length ? ` INCLUDE (${columnList(table, included)})` : '';
}

function orderText(order: KeyOrder | undefined, defaultClass: string): string {
  if (!order) return '';
  const { operatorClass, descending, nullsFirst } = order;
  return [
    operatorClass === null || operatorClass === defaultClass ? '' : ` ${operatorClass}`,
    descending ? ' DESC' : '',
    nullsFirst === descending ? '' : ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
  ].join('');
}

function parameterText([name, value]: Properties[number]): string {
  return `${quoteIdentifier(name)}=${quoteIdentifier(value) === value ? value : stringLiteral(value)}`;
}

function propertiesText(properties: Properties): string {
  if (properties.length === 0) return '';
  return ` PROPERTIES (${properties.map((pair) => pair.map(stringLiteral).join(' = ')).join(', ')})`;
}
