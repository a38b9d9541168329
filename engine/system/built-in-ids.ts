/** OIDs that are the same in every PostgreSQL, and that clients rely on. */

export const CatalogId = {
  pg_attrdef: 2604,
  pg_class: 1259,
  pg_constraint: 2606,
  pg_database: 1262,
  pg_extension: 3079,
  pg_namespace: 2615,
  pg_proc: 1255,
  pg_rewrite: 2618,
  pg_type: 1247,
} as const;

export const SUPERUSER_ID = 10;
export const DATABASE_OWNER_ID = 6171;
export const DEFAULT_TABLESPACE = 1663;
export const INTERNAL_LANGUAGE = 12;
export const UTF8 = 6;

export const CollationId = { default: 100, C: 950 } as const;

/** By the kind of table or index. The last three are ours. */
export const ACCESS_METHODS = {
  heap: { id: 2, name: 'heap' },
  key: { id: 403, name: 'btree' },
  vector: { id: 15_100, name: 'hnsw' },
  inverted: { id: 15_101, name: 'inverted' },
  bloom: { id: 15_102, name: 'bloomfilter' },
} as const;
