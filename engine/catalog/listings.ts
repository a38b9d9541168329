/** SHOW and DESC are read as system relations. These are their columns. */

import type { SqlType } from '../../core/types/sql-type.ts';
import { BOOL, INT4, INT8, TEXT, TIMESTAMPTZ } from '../../core/types/sql-type.ts';
import type * as Ast from '../parser/ast.ts';
import { PG_CATALOG } from './database-catalog.ts';
import type { SystemRelationDefinition } from './definitions.ts';
import { plainColumn } from './definitions.ts';

type Columns = Readonly<Record<string, SqlType>>;

const PROPERTIES = { property_key: TEXT, property_value: TEXT };
const DESCRIPTION = { column_name: TEXT, data_type: TEXT, comment: TEXT };
const FACTS = { info_name: TEXT, info_value: TEXT };

export const LISTING_COLUMNS: Readonly<Record<Ast.Listing['of'], Columns>> = {
  tables: {
    schema_name: TEXT,
    table_name: TEXT,
    is_view: BOOL,
    is_materialized_view: BOOL,
    is_external: BOOL,
    is_dynamic: BOOL,
  },
  schemas: { schema_name: TEXT },
  'schemas extended': { schema_name: TEXT, type: TEXT },
  columns: { schema_name: TEXT, table_name: TEXT, ...DESCRIPTION },
  definition: { sql: TEXT },
  properties: PROPERTIES,
  'schema properties': PROPERTIES,
  partitions: { partitions: TEXT },
  'partitions extended': {
    partitions: TEXT,
    total_rows: INT8,
    bytes: INT8,
    total_files: INT8,
    created_time: TIMESTAMPTZ,
    last_modified_time: TIMESTAMPTZ,
    last_data_time: TIMESTAMPTZ,
    last_compaction_time: TIMESTAMPTZ,
  },
  table: DESCRIPTION,
  'table extended': DESCRIPTION,
  vclusters: {
    name: TEXT,
    vcluster_size: TEXT,
    vcluster_type: TEXT,
    max_concurrency: INT4,
    state: TEXT,
    creator: TEXT,
    create_time: TIMESTAMPTZ,
    min_replicas: INT4,
    max_replicas: INT4,
    preload_tables: TEXT,
    auto_suspend_in_second: INT4,
    running_jobs: INT4,
    queued_jobs: INT4,
    comment: TEXT,
  },
  vcluster: FACTS,
  'vcluster extended': FACTS,
};

const PREFIX = 'listing ';

/** Its names are looked up when it is read. */
export function listingRelation(listing: Ast.Listing): SystemRelationDefinition {
  const columns = Object.entries(LISTING_COLUMNS[listing.of]).map(([name, type], index) =>
    plainColumn(index + 1, name, type),
  );
  return {
    kind: 'system',
    id: 0,
    schema: PG_CATALOG,
    name: 'listing',
    comment: null,
    source: PREFIX + JSON.stringify(listing),
    columns,
  };
}

export function listingOfSource(source: string): Ast.Listing | null {
  return source.startsWith(PREFIX) ? JSON.parse(source.slice(PREFIX.length)) : null;
}
