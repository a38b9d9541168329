/** What the sessions are doing at this moment. */
import { typeName, typeOid } from '../../../core/types/type-info.ts';
import { advisoryKeyOf } from '../../session/advisory-locks.ts';
import type { SessionState } from '../../session/session-state.ts';
import { APPLICATION_NAME, SUPERUSER } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { SUPERUSER_ID } from '../built-in-ids.ts';
import { DEFINITION_CLASSES } from '../comments.ts';
import { bool, eachNow, int2, int4, name, nulls, oid, regtypes, text, timestamptz } from '../system-relation.ts';

const IDLE_STATES = { idle: 'idle', open: 'idle in transaction', failed: 'idle in transaction (aborted)' } as const;

function sessionsOf({ session }: StatementContext): SessionState[] {
  return [...session.engine.sessions.values()].map(({ state }) => state);
}

/** The process ids of the sessions whose locks, or places in a queue, `waiter` is waiting for. */
export function blockersOf({ engine, block }: SessionState): number[] {
  const owners = engine.store.locks.waits.blockersOf(block);
  if (owners.length === 0) return [];
  return [...engine.sessions].filter(([, { state }]) => owners.includes(state.block)).map(([processId]) => processId);
}

function waitOf(session: SessionState): readonly [type: string, event: string] | undefined {
  if (session.idleSince !== null) return ['Client', 'ClientRead'];
  if (blockersOf(session).length === 0) return undefined;
  const request = session.engine.store.locks.list().find(({ owner, granted }) => owner === session.block && !granted);
  return ['Lock', (request && targetOf(request.resource, session)?.type) ?? 'transactionid'];
}

const activity = eachNow(sessionsOf).view(12_222, 'pg_stat_activity', {
  datid: oid((it) => it.identity.database),
  datname: name((it, { version }) => version.find(it.identity.database)?.name),
  pid: int4((it) => it.identity.processId),
  leader_pid: int4(null),
  usesysid: oid(SUPERUSER_ID),
  usename: name(SUPERUSER),
  application_name: text((it) => it.settings.get(APPLICATION_NAME)),
  client_addr: text(null),
  client_hostname: text(null),
  client_port: int4(null),
  backend_start: timestamptz((it) => it.connectedAt),
  xact_start: timestamptz((it) => it.block.active?.startTime),
  query_start: timestamptz((it) => it.queryStart),
  state_change: timestamptz((it) => it.idleSince ?? it.queryStart),
  wait_event_type: text((it) => waitOf(it)?.[0]),
  wait_event: text((it) => waitOf(it)?.[1]),
  state: text((it) => (it.idleSince === null ? 'active' : IDLE_STATES[it.block.status])),
  ...nulls('backend_xid oid, backend_xmin oid, query_id int8'),
  query: text((it) => it.currentSql),
  backend_type: text('client backend'),
});

interface LockTarget {
  readonly type: 'relation' | 'object' | 'advisory';
  readonly database: number;
  readonly relation?: number;
  readonly classId?: number;
  readonly objectId?: number;
  readonly keyCount?: number;
}

/** Nothing for the locks that merely reserve a name. */
function targetOf(resource: number | string, holder: SessionState): LockTarget | undefined {
  const { database } = holder.identity;
  if (typeof resource === 'number') {
    const kind = holder.catalog.version.find(resource)?.kind ?? 'table';
    const isRelation = kind === 'table' || kind === 'view' || kind === 'sequence';
    return isRelation
      ? { type: 'relation', database, relation: resource }
      : { type: 'object', database, classId: DEFINITION_CLASSES[kind], objectId: resource, keyCount: 0 };
  }
  const keys = advisoryKeyOf(resource);
  if (!keys) return undefined;
  const [classId, objectId] = (keys.length === 1 ? [keys[0] >> 32n, keys[0]] : keys).map((half) =>
    Number(BigInt.asUintN(32, half)),
  );
  return { type: 'advisory', database, classId, objectId, keyCount: keys.length };
}

/** A lock that a session took twice is listed once. */
function locksOf(context: StatementContext) {
  const holders = new Map<object, SessionState>(sessionsOf(context).map((state) => [state.block, state]));
  const locks = context.session.engine.store.locks.list().flatMap(({ resource, owner, mode, granted }) => {
    const holder = holders.get(owner);
    const target = holder && targetOf(resource, holder);
    return target ? { ...target, mode, granted, processId: holder.identity.processId } : [];
  });
  return [...new Map(locks.map((lock) => [JSON.stringify(lock), lock])).values()];
}

const locks = eachNow(locksOf).view(12_073, 'pg_locks', {
  locktype: text((it) => it.type),
  database: oid((it) => it.database),
  relation: oid((it) => it.relation),
  ...nulls('page int4, tuple int2, virtualxid text, transactionid oid'),
  classid: oid((it) => it.classId),
  objid: oid((it) => it.objectId),
  objsubid: int2((it) => it.keyCount),
  virtualtransaction: text(null),
  pid: int4((it) => it.processId),
  mode: text((it) => `${it.mode} lock`.replace(/(?:^| )(\w)/g, (_, initial: string) => initial.toUpperCase())),
  granted: bool((it) => it.granted),
  fastpath: bool(false),
  waitstart: timestamptz(null),
});

const statements = eachNow(({ session }) => [...session.statements.byName].filter(([key]) => key !== '')).view(
  12_095,
  'pg_prepared_statements',
  {
    name: text(([key]) => key),
    statement: text(([, it]) => it.sql),
    prepare_time: timestamptz(null),
    parameter_types: regtypes(([, it]) => it.parameterTypes.map((type) => [typeOid(type), typeName(type)] as const)),
    from_sql: bool(([, it]) => it.fromSql),
    ...nulls('generic_plans int8, custom_plans int8'),
  },
);

const cursors = eachNow(({ session }) => session.portals.all().filter(([key]) => key !== '')).view(
  12_077,
  'pg_cursors',
  {
    name: text(([key]) => key),
    statement: text(([, it]) => it.statement.sql),
    is_holdable: bool(([, it]) => it.traits.hold ?? false),
    is_binary: bool(([, it]) => it.columns?.some(({ binary }) => binary) ?? false),
    is_scrollable: bool(([, it]) => it.traits.scroll ?? false),
    creation_time: timestamptz(null),
  },
);

export const activityRelations = [activity, locks, statements, cursors];
