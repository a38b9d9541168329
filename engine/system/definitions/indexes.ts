import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { KeyIndexDefinition, KeyOrder, Properties, SearchIndexDefinition } from '../../catalog/definitions.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { HNSW_OPERATOR_CLASSES, HNSW_PARAMETERS } from '../../statements/schema/search-indexes.ts';
import { ACCESS_METHODS } from '../built-in-ids.ts';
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
  if (index.kind !== 'key') return searchIndexText(index, target, columnList(table, index.columns));
  const columns = columnsOf(entry);
  const keys = indexElements(entry, catalog, pretty)
    .slice(0, index.columns.length)
    .map((element, place) => element + orderText(index.orders?.[place], defaultOperatorClass(columns[place].type)));
  return [
    `CREATE ${index.unique ? 'UNIQUE ' : ''}${target} USING btree (${keys.join(', ')})`,
    includedText(entry.table, index),
    index.nullsNotDistinct ? ' NULLS NOT DISTINCT' : '',
    parametersText(index.storageParameters ?? []),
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

export function parametersText(parameters: Properties): string {
  const texts = parameters.map(
    ([name, value]) => `${quoteIdentifier(name)}=${quoteIdentifier(value) === value ? value : stringLiteral(value)}`,
  );
  return texts.length > 0 ? ` WITH (${texts.join(', ')})` : '';
}

function searchIndexText(index: SearchIndexDefinition, target: string, column: string): string {
  const hnsw = index.kind === 'vector' && hnswText(index.properties, column);
  if (hnsw) return `CREATE ${target} USING hnsw ${hnsw}`;
  const pairs = index.properties.map((pair) => pair.map(stringLiteral).join(' = '));
  const properties = pairs.length > 0 ? ` PROPERTIES (${pairs.join(', ')})` : '';
  return `CREATE ${ACCESS_METHODS[index.kind].name.toUpperCase()} ${target} (${column})${properties}`;
}

/** pgvector's spelling, if it can say all of the properties. */
function hnswText(properties: Properties, column: string): string | null {
  const values = new Map(properties);
  const operatorClass = [...HNSW_OPERATOR_CLASSES].find(([, distance]) => distance === values.get('distance.function'));
  const parameters = [...HNSW_PARAMETERS].flatMap(([parameter, property]): Properties => {
    const value = values.get(property);
    return value === undefined ? [] : [[parameter, value]];
  });
  if (!operatorClass || parameters.length + 1 < values.size) return null;
  return `(${column} ${operatorClass[0]})${parametersText(parameters)}`;
}
