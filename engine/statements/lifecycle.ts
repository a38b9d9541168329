/** `data_lifecycle`: a table or a partition that nothing has changed for so many days loses its rows. */

import { Readable } from 'node:stream';
import { SqlError } from '../../core/errors.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import { LIFECYCLE_DROPS, lifecycleDays, propertyOf } from '../catalog/table-properties.ts';
import { TRUE } from '../plan/build.ts';
import type { Client, ConnectOptions, Logger } from '../session/client.ts';
import type { Engine } from '../session/engine.ts';
import { executing } from '../session/execution.ts';
import type { Session } from '../session/session.ts';
import { SUPERUSER } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lastModified, partitionId } from '../tables/layout/activity.ts';
import { PartitionSet } from '../tables/layout/partition-set.ts';
import type { LockMode } from '../tables/transaction.ts';
import { deleteWhere } from '../writes/partitions.ts';
import { partitionsOf } from './partitions.ts';
import { dropAll } from './schema/drop-objects.ts';
import { commit } from './transactions.ts';

const MICROSECONDS_PER_DAY = 86_400_000_000;
const SWEEP_MILLISECONDS = 3_600_000;

/** Commits what it does. A table that is in use, or whose rows others refer to, is left for the next time. */
export async function expire(context: StatementContext, id: ObjectId): Promise<void> {
  const table = context.catalog.version.find(id);
  if (table?.kind !== 'table' || lifecycleDays(table) === null || context.catalog.version.isTemporary(table)) return;
  context.requireWritable('VACUUM');
  const mark = context.transaction.mark();
  try {
    await removeExpired(context, table);
  } catch (error) {
    if (!(error instanceof SqlError) || context.signal.aborted) throw error;
    context.transaction.rollbackTo(mark);
    context.warn(`could not remove the expired data of table "${table.name}": ${error.message}`);
  }
  await commit(context);
}

async function removeExpired(context: StatementContext, table: TableDefinition): Promise<void> {
  const cutoff = Date.now() * 1000 - (lifecycleDays(table) ?? Infinity) * MICROSECONDS_PER_DAY;
  const activity = context.session.engine.store.activityOf(table.id);
  const isExpired = (id?: string) => lastModified(table, activity, id) < cutoff;
  const lock = (mode: LockMode) =>
    context.transaction.store.tryLock(table.id, mode) && context.catalog.version.find(table.id) === table;
  if (!lock('access share')) return;
  if (isExpired() && propertyOf(table, LIFECYCLE_DROPS) === 'true') {
    if (lock('access exclusive')) await dropAll(context, [{ object: table.id }], 'restrict');
    return;
  }
  const remove = (within: PartitionSet | null) =>
    executing(context, (execution) => deleteWhere(table, TRUE, within, execution), { latest: true });
  if (isExpired()) {
    if (lock('exclusive')) await remove(null);
    return;
  }
  if (!table.layout?.partitions.length || ![...activity.keys()].some(isExpired)) return;
  const partitions = await partitionsOf(context, table, TRUE, { latest: true });
  const expired = new PartitionSet(table);
  for (const { values } of partitions) if (isExpired(partitionId(table, values))) expired.add(values);
  if (expired.size > 0 && lock('exclusive')) await remove(expired);
}

/** Runs `VACUUM (EXPIRE_ONLY)` in each database that has a table with a lifecycle, as a client would. */
export function sweepHourly(
  { catalog, logger }: Engine,
  connect: (options: ConnectOptions) => Session,
): NodeJS.Timeout {
  const sweep = async (database: string) => {
    const session = connect({ user: SUPERUSER, database, settings: [], client: loggingClient(logger) });
    await session.query('VACUUM (EXPIRE_ONLY)').finally(() => session.close());
  };
  return setInterval(() => {
    const version = catalog.current;
    const tables = version.all('table').filter((table) => lifecycleDays(table) !== null);
    for (const id of new Set(tables.map((table) => version.databaseOf(table)))) {
      sweep(version.get('database', id).name).catch((error) => logger.error('could not remove expired data', error));
    }
  }, SWEEP_MILLISECONDS).unref();
}

function loggingClient(logger: Logger): Client {
  const ignore = () => {};
  return {
    notice: ({ message }) => logger.info(message),
    copyIn: () => Readable.from([]),
    describeRows: ignore,
    rows: ignore,
    complete: ignore,
    emptyQuery: ignore,
    beginCopyOut: ignore,
    copyOut: ignore,
    endCopyOut: ignore,
    settingChanged: ignore,
    notification: ignore,
    terminate: ignore,
  };
}
