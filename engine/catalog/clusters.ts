/** The settings of virtual clusters. */

import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { DatabaseCatalog } from './database-catalog.ts';
import type { ClusterDefinition } from './definitions.ts';
import { propertyOf } from './table-properties.ts';

export const DEFAULT_CLUSTER: ClusterDefinition = {
  id: 0,
  name: 'default',
  comment: null,
  properties: [],
  createdAt: null,
};

interface Key {
  readonly initial: string | null;
  /** What a value must be, as an error says it. */
  readonly rule: string;
  accepts(value: string): boolean;
  readonly analyticsOnly?: boolean;
}

function between(initial: string | null, least: number, most: number): Key {
  return {
    initial,
    rule: `from ${least} to ${most}`,
    accepts: (value) => /^\d+$/.test(value) && Number(value) >= least && Number(value) <= most,
  };
}

function oneOf(...words: string[]): Key {
  return { initial: words[0], rule: `one of ${words.join(', ')}`, accepts: (value) => words.includes(value) };
}

/** The longest that a timer can wait. */
const MOST_SECONDS = 2_000_000;

function size(initial: string | null): Key {
  const number = between(initial, 1, 256);
  return {
    initial,
    rule: `${number.rule}, or a word such as XSMALL`,
    accepts: (value) => number.accepts(value) || /^(X?SMALL|MEDIUM|(X*|X\d|\dX)LARGE)$/.test(value),
  };
}

const IDLE_SECONDS = between('600', 15, MOST_SECONDS);

export const CLUSTER_KEYS: ReadonlyMap<string, Key> = new Map([
  ['vcluster_type', oneOf('GENERAL', 'ANALYTICS', 'INTEGRATION')],
  ['vcluster_size', size('1')],
  ['min_vcluster_size', size(null)],
  ['max_vcluster_size', size(null)],
  [
    'auto_suspend_in_second',
    {
      ...IDLE_SECONDS,
      rule: `-1, or ${IDLE_SECONDS.rule}`,
      accepts: (value) => value === '-1' || IDLE_SECONDS.accepts(value),
    },
  ],
  ['auto_resume', oneOf('TRUE', 'FALSE')],
  ['query_runtime_limit_in_second', between('86400', 1, MOST_SECONDS)],
  [
    'query_resource_limit_ratio',
    { initial: '1.0', rule: 'above 0 and at most 1', accepts: (value) => Number(value) > 0 && Number(value) <= 1 },
  ],
  ['min_replicas', { ...between('1', 1, 10), analyticsOnly: true }],
  ['max_replicas', { ...between('1', 1, 10), analyticsOnly: true }],
  ['max_concurrency', { ...between('8', 1, 32), analyticsOnly: true }],
  ['preload_tables', { initial: null, rule: 'text', accepts: () => true, analyticsOnly: true }],
]);

/** Null for one that has no value, or does not apply to the cluster's type. */
export function clusterSetting(cluster: ClusterDefinition, name: string): string | null {
  const key = CLUSTER_KEYS.get(name);
  if (key?.analyticsOnly && propertyOf(cluster, 'vcluster_type') !== 'ANALYTICS') return null;
  return propertyOf(cluster, name) ?? key?.initial ?? null;
}

export function clustersIn({ version, viewpoint }: DatabaseCatalog): readonly ClusterDefinition[] {
  const { clusters = [] } = version.get('database', viewpoint.database);
  return clusters.some(({ id }) => id === DEFAULT_CLUSTER.id) ? clusters : [DEFAULT_CLUSTER, ...clusters];
}

export function findCluster(catalog: DatabaseCatalog, name: string): ClusterDefinition | undefined {
  return clustersIn(catalog).find((cluster) => cluster.name === name);
}

export function requireCluster(catalog: DatabaseCatalog, name: string): ClusterDefinition {
  const cluster = findCluster(catalog, name);
  if (cluster) return cluster;
  throw new SqlError(SqlState.UndefinedObject, `virtual cluster "${name}" does not exist`);
}
