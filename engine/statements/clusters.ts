import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { compareText } from '../../core/types/scalars/text.ts';
import type { Value } from '../../core/values.ts';
import {
  CLUSTER_KEYS,
  clusterSetting,
  clustersIn,
  DEFAULT_CLUSTER,
  findCluster,
  requireCluster,
} from '../catalog/clusters.ts';
import type { ClusterDefinition, ObjectId } from '../catalog/definitions.ts';
import { missingSchema } from '../catalog/lookup.ts';
import { invalidParameter } from '../functions/errors.ts';
import type * as Ast from '../parser/ast.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import type { ClusterQueue } from '../session/cluster-queues.ts';
import { SEARCH_PATH, SUPERUSER, VCLUSTER } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { withOptions } from './schema/properties.ts';

export function use({ catalog, session }: StatementContext, { target, name: { name } }: Ast.StatementOf<'use'>): void {
  if (target === 'vcluster') session.set(VCLUSTER, requireCluster(catalog, name).name, false);
  else if (catalog.hasSchema(name)) session.setFromText(SEARCH_PATH, quoteIdentifier(name), false);
  else throw missingSchema(name);
}

export async function createCluster(
  context: StatementContext,
  statement: Ast.StatementOf<'create-vcluster'>,
): Promise<void> {
  const { name } = statement.name;
  await lockClusters(context);
  if (findCluster(context.catalog, name)) {
    const message = `virtual cluster "${name}" already exists`;
    if (!statement.ifNotExists) throw new SqlError(SqlState.DuplicateObject, message);
    return context.notice(`${message}, skipping`);
  }
  const cluster = { ...DEFAULT_CLUSTER, id: await context.newId(), name, createdAt: context.transaction.startTime };
  store(context, cluster.id, configured(cluster, statement));
}

export async function alterCluster(
  context: StatementContext,
  statement: Ast.StatementOf<'alter-vcluster'>,
): Promise<void> {
  const cluster = await lockCluster(context, statement);
  if (!cluster) return;
  const { action } = statement;
  if (typeof action === 'object') return store(context, cluster.id, configured(cluster, action));
  if (action !== 'resume') stopJobs(context, cluster, action !== 'suspend');
  if (action !== 'cancel all jobs') queueOf(context, cluster).setSuspended(action !== 'resume');
}

export async function dropCluster(
  context: StatementContext,
  statement: Ast.StatementOf<'drop-vcluster'>,
): Promise<void> {
  const cluster = await lockCluster(context, statement);
  if (!cluster) return;
  if (cluster.id === DEFAULT_CLUSTER.id)
    throw new SqlError(SqlState.ObjectInUse, 'cannot drop the default virtual cluster');
  stopJobs(context, cluster, statement.force);
  store(context, cluster.id, null);
}

/** The clusters are a part of their database's definition. */
function lockClusters(context: StatementContext): Promise<void> | undefined {
  return context.lock(context.session.identity.database, 'share update exclusive');
}

async function lockCluster(
  context: StatementContext,
  { name: { name }, ifExists }: Ast.StatementOf<'alter-vcluster' | 'drop-vcluster'>,
): Promise<ClusterDefinition | null> {
  await lockClusters(context);
  if (!ifExists || findCluster(context.catalog, name)) return requireCluster(context.catalog, name);
  context.notice(`virtual cluster "${name}" does not exist, skipping`);
  return null;
}

function store(
  { catalog, session, transaction }: StatementContext,
  id: ObjectId,
  cluster: ClusterDefinition | null,
): void {
  const database = catalog.version.get('database', session.identity.database);
  const others = (database.clusters ?? []).filter((other) => other.id !== id);
  transaction.define({ ...database, clusters: cluster ? [...others, cluster] : others });
}

function configured(cluster: ClusterDefinition, { options, comment }: Ast.ClusterOptions): ClusterDefinition {
  const given = options.map((option) => ({ ...option, value: checkedValue(option) }));
  const result = {
    ...cluster,
    comment: comment ?? cluster.comment,
    properties: withOptions(cluster.properties, given),
  };
  const misplaced = given.find(({ name }) => clusterSetting(result, name) === null);
  if (misplaced)
    throw invalidParameter(`${misplaced.name.toUpperCase()} is only for a virtual cluster of type ANALYTICS`);
  for (const what of ['replicas', 'vcluster_size']) {
    const [least, most] = [`min_${what}`, `max_${what}`];
    if (Number(clusterSetting(result, least)) > Number(clusterSetting(result, most) ?? Infinity)) {
      throw invalidParameter(`${least.toUpperCase()} cannot be greater than ${most.toUpperCase()}`);
    }
  }
  return result;
}

function checkedValue({ name, value, position }: Ast.Option): string {
  const key = CLUSTER_KEYS.get(name);
  if (!key) throw invalidParameter(`unrecognized setting "${name}" of a virtual cluster`).with({ position });
  const folded = (name === 'preload_tables' ? value : value?.toUpperCase()) ?? '';
  if (!key.accepts(folded)) throw invalidParameter(`${name.toUpperCase()} must be ${key.rule}`).with({ position });
  return folded;
}

function queueOf({ session }: StatementContext, cluster: ClusterDefinition): ClusterQueue {
  return session.engine.clusters.of(session.identity.database, cluster);
}

function stopJobs(context: StatementContext, cluster: ClusterDefinition, force: boolean): void {
  const queue = queueOf(context, cluster);
  if (queue.running.size > 0 && !force) {
    throw new SqlError(SqlState.ObjectInUse, `virtual cluster "${cluster.name}" is running statements`, {
      hint: 'Use FORCE to cancel them.',
    });
  }
  queue.cancelAll(
    new SqlError(SqlState.QueryCanceled, `canceling statement due to a command for virtual cluster "${cluster.name}"`),
  );
}

function stateOf(context: StatementContext, cluster: ClusterDefinition): string {
  return queueOf(context, cluster).isSuspended(cluster) ? 'SUSPENDED' : 'RUNNING';
}

/** SHOW VCLUSTERS. */
export function clusterRows(context: StatementContext): Value[][] {
  const clusters = clustersIn(context.catalog).toSorted((a, b) => compareText(a.name, b.name));
  return clusters.map((cluster) => {
    const text = (key: string) => clusterSetting(cluster, key);
    const number = (key: string) => (text(key) === null ? null : Number(text(key)));
    const { running, waiting } = queueOf(context, cluster);
    return [
      cluster.name,
      text('vcluster_size'),
      text('vcluster_type'),
      number('max_concurrency'),
      stateOf(context, cluster),
      SUPERUSER,
      cluster.createdAt,
      number('min_replicas'),
      number('max_replicas'),
      text('preload_tables'),
      number('auto_suspend_in_second'),
      running.size,
      waiting.size,
      cluster.comment,
    ];
  });
}

/** DESC VCLUSTER. With `extended`, also the settings that have no value. */
export function clusterFacts(context: StatementContext, name: string, extended: boolean): Value[][] {
  const cluster = requireCluster(context.catalog, name);
  const settings = [...CLUSTER_KEYS.keys()].map((key) => [key, clusterSetting(cluster, key)]);
  const facts = [['name', name], ['state', stateOf(context, cluster)], ...settings, ['comment', cluster.comment]];
  return facts.filter(([, value]) => extended || value !== null);
}
