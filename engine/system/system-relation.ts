/** How a system relation is declared: a list of items, and for each column the way to read it from one of them. */

import { assert } from '../../core/errors.ts';
import { listOf } from '../../core/types/containers/array.ts';
import * as Type from '../../core/types/sql-type.ts';
import { typeFromName } from '../../core/types/type-info.ts';
import type { Present, Value, ValueOf } from '../../core/values.ts';
import { VectorBuilder } from '../../core/vectors/builder.ts';
import type { Batch, Vector } from '../../core/vectors/vector.ts';
import { type DatabaseCatalog, INFORMATION_SCHEMA, PG_CATALOG } from '../catalog/database-catalog.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { perCatalog, sharedCatalog } from './cache.ts';

export interface SystemRelation {
  /** Below 16384. */
  readonly id: ObjectId;
  readonly schema: ObjectId;
  readonly name: string;
  /** What PostgreSQL's relation of this name is. A table has the hidden column `tableoid`. */
  readonly kind: 'table' | 'view';
  readonly columns: readonly (readonly [name: string, type: Type.SqlType, hidden?: boolean])[];
  /** Computes only the columns at `fields`. */
  read(context: StatementContext, fields: readonly number[]): Batch;
}

export interface Column<Item> {
  readonly type: Type.SqlType;
  /** It may change while the catalog does not, and so is never cached. */
  readonly live?: boolean;
  /** Left out of `*`. */
  readonly hidden?: boolean;
  read(item: Item, catalog: DatabaseCatalog, context: StatementContext): Value;
}

export type Columns<Item> = Readonly<Record<string, Column<Item>>>;

type Reader<Item, Result> = (item: Item, catalog: DatabaseCatalog) => Result | null | undefined;

/** Makes columns of one type, each from a value for all rows or from a function of the item. */
function columnOf<T extends Type.SqlType, Given extends Present = ValueOf<T>>(
  type: T,
  convert: (given: Given) => Value = (given) => given,
) {
  return <Item>(source: Given | null | Reader<Item, Given>): Column<Item> => ({
    type,
    read(item, catalog) {
      const given = typeof source === 'function' ? source(item, catalog) : source;
      return given === null || given === undefined ? null : convert(given);
    },
  });
}

function listColumnOf<Element extends Type.SqlType>(type: Type.ArrayType & { readonly element: Element }) {
  return columnOf(type, (elements: readonly ValueOf<Element>[]) => listOf(elements, type.spaced ? 0 : 1));
}

export const bool = columnOf(Type.BOOL);
export const char = columnOf(Type.CHAR);
export const float4 = columnOf(Type.FLOAT4);
export const int2 = columnOf(Type.INT2);
export const int4 = columnOf(Type.INT4);
export const int8 = columnOf(Type.INT8);
export const name = columnOf(Type.NAME);
export const oid = columnOf(Type.OID);
export const regproc = columnOf(Type.REGPROC);
export const regtype = columnOf(Type.REGTYPE);
export const text = columnOf(Type.TEXT);
export const timestamptz = columnOf(Type.TIMESTAMPTZ);
export const varchar = columnOf(Type.VARCHAR);
export const yesOrNo = columnOf(Type.VARCHAR, (yes: boolean) => (yes ? 'YES' : 'NO'));
export const int2s = listColumnOf(Type.arrayOf(Type.INT2));
export const oids = listColumnOf(Type.arrayOf(Type.OID));
export const regtypes = listColumnOf(Type.arrayOf(Type.REGTYPE));
export const texts = listColumnOf(Type.arrayOf(Type.TEXT));
export const int2vector = listColumnOf(Type.INT2VECTOR);
export const oidvector = listColumnOf(Type.OIDVECTOR);

export function live<Item>(type: Type.SqlType, read: (item: Item, context: StatementContext) => Value): Column<Item> {
  return { type, live: true, read: (item, _, context) => read(item, context) };
}

/** Columns that are always NULL, written as `name type, name type[]`. */
export function nulls(list: string): Columns<unknown> {
  const columns = list.split(',').map((column) => {
    const [columnName, written] = column.trim().split(' ');
    const element = typeFromName(written.replace('[]', ''));
    assert(element, `there is no type ${written}`);
    return [columnName, { type: written.endsWith('[]') ? Type.arrayOf(element) : element, read: () => null }];
  });
  return Object.fromEntries(columns);
}

/** The items of one reading, with the vectors that have been made of them so far. */
interface Listing<Item> {
  readonly items: readonly Item[];
  readonly vectors: Map<Column<Item>, Vector>;
}

type Lister<Item> = (catalog: DatabaseCatalog, context: StatementContext) => Listing<Item>;

/** Relations with a row for each of some items, which depend on nothing but the catalog. */
export function each<Item>(list: (catalog: DatabaseCatalog) => readonly Item[]) {
  return declarers<Item>(perCatalog((catalog) => ({ items: list(catalog), vectors: new Map() })));
}

/** The same for items that are listed anew at every reading. */
export function eachNow<Item>(list: (context: StatementContext) => readonly Item[]) {
  return declarers<Item>((_, context) => ({ items: list(context), vectors: new Map() }));
}

function declarers<Item>(list: Lister<Item>) {
  const declarer = (schema: ObjectId, kind: SystemRelation['kind']) => {
    return (id: ObjectId, relationName: string, declared: Columns<Item>): SystemRelation => {
      const columns = Object.entries<Column<Item>>(kind === 'table' ? { ...declared, tableoid: oid(id) } : declared);
      return {
        id,
        schema,
        name: relationName,
        kind,
        columns: columns.map(([columnName, { type, hidden }]) => [columnName, type, hidden]),
        read(context, fields) {
          const catalog = sharedCatalog(context.catalog);
          const listing = list(catalog, context);
          const vectors = fields.map((field) => vectorOf(columns[field][1], listing, catalog, context));
          return { length: listing.items.length, vectors };
        },
      };
    };
  };
  return {
    table: declarer(PG_CATALOG, 'table'),
    view: declarer(PG_CATALOG, 'view'),
    standardView: declarer(INFORMATION_SCHEMA, 'view'),
  };
}

function vectorOf<Item>(
  column: Column<Item>,
  { items, vectors }: Listing<Item>,
  catalog: DatabaseCatalog,
  context: StatementContext,
): Vector {
  const known = vectors.get(column);
  if (known) return known;
  const builder = new VectorBuilder(column.type, items.length);
  for (const item of items) builder.append(column.read(item, catalog, context));
  const vector = builder.finish();
  if (!column.live) vectors.set(column, vector);
  return vector;
}
