import { setTimeout as delay } from 'node:timers/promises';
import type { ReferenceKind } from '../../core/types/sql-type.ts';
import type { ObjectReference } from '../../core/values.ts';
import { STAMPS } from '../catalog/catalog-store.ts';
import { formatType, lookUpReference } from '../catalog/object-references.ts';
import type { CatalogServices } from '../functions/catalog/services.ts';
import type {
  AdvisoryLock,
  AdvisoryLockServices,
  ConnectionServices,
  SequenceServices,
} from '../functions/connection-services.ts';
import { removeWriter } from '../ingestion/positions.ts';
import { parseQualifiedName } from '../parser/parse.ts';
import { lockTable } from '../statements/locking.ts';
import { SystemServices } from '../system/services.ts';
import { advisoryLockName } from './advisory-locks.ts';
import { notifyOnCommit } from './notifications.ts';
import { SessionSequences } from './sequences.ts';
import type { StatementContext } from './statement-context.ts';

/** The connection, as the functions of one statement see it. */
export class StatementServices implements ConnectionServices {
  readonly #context: StatementContext;
  #catalog: CatalogServices | null = null;
  #sequences: SequenceServices | null = null;

  constructor(context: StatementContext) {
    this.#context = context;
  }

  get processId(): number {
    return this.#context.session.identity.processId;
  }

  get user(): string {
    return this.#context.session.identity.user;
  }

  get databaseName(): string {
    return this.#context.catalog.databaseName;
  }

  get catalog(): CatalogServices {
    this.#catalog ??= new SystemServices(this.#context);
    return this.#catalog;
  }

  get databaseId(): number {
    return this.#context.session.identity.database;
  }

  get sequences(): SequenceServices {
    this.#sequences ??= new SessionSequences(this.#context);
    return this.#sequences;
  }

  get advisoryLocks(): AdvisoryLockServices {
    return advisoryLocks(this.#context);
  }

  async sleep(milliseconds: number): Promise<void> {
    const { signal } = this.#context;
    // The timer throws an error of its own, and the signal's reason says more.
    await delay(milliseconds, undefined, { signal }).catch(() => signal.throwIfAborted());
  }

  stamp(): bigint | Promise<bigint> {
    return this.#context.session.engine.catalog.counters.next(STAMPS);
  }

  transactionStamp(): bigint | Promise<bigint> {
    this.#context.transaction.stamp ??= this.stamp();
    return this.#context.transaction.stamp;
  }

  searchPath(withImplicit: boolean): string[] {
    const { catalog } = this.#context;
    return (withImplicit ? catalog.path : catalog.explicitPath).map((id) => catalog.schemaName(id));
  }

  setting(name: string, missingIsNull: boolean): string | null {
    const { settings } = this.#context.session;
    return missingIsNull && !settings.find(name) ? null : settings.show(settings.named(name));
  }

  changeSetting(name: string, value: string | null, isLocal: boolean): string {
    const { session } = this.#context;
    const setting = session.settings.changeable(name);
    session.setFromText(setting, value, isLocal);
    return session.settings.show(setting);
  }

  lookUp(kind: ReferenceKind, reference: ObjectReference): ObjectReference {
    return lookUpReference(this.#context.catalog, kind, reference);
  }

  formatType(oid: number, modifier: number | null): string | undefined {
    return formatType(this.#context.catalog, oid, modifier);
  }

  async removeWriter(table: string, writer: string): Promise<boolean> {
    const context = this.#context;
    return removeWriter(context, await lockTable(context, parseQualifiedName(table), 'row exclusive'), writer);
  }

  notify(channel: string, payload: string): void {
    notifyOnCommit(this.#context.session, channel, payload);
  }

  interrupt(processId: number, how: 'cancel' | 'terminate'): boolean {
    const target = this.#context.session.engine.sessions.get(processId);
    if (target) void target[how]();
    else this.#context.warn(`PID ${processId} is not a PostgreSQL backend process`);
    return target !== undefined;
  }
}

function advisoryLocks(context: StatementContext): AdvisoryLockServices {
  const { advisoryLocks: held, identity } = context.session;
  const nameOf = ({ key }: AdvisoryLock) => advisoryLockName(identity.database, key);
  return {
    async acquire(lock) {
      const name = nameOf(lock);
      await (lock.scope === 'session' ? held.acquire(name, lock.mode, context) : context.lock(name, lock.mode));
    },
    tryAcquire(lock) {
      const name = nameOf(lock);
      return lock.scope === 'session'
        ? held.tryAcquire(name, lock.mode)
        : context.transaction.store.tryLock(name, lock.mode);
    },
    release(lock) {
      const released = held.release(nameOf(lock), lock.mode);
      if (!released)
        context.warn(`you don't own a lock of type ${lock.mode === 'share' ? 'ShareLock' : 'ExclusiveLock'}`);
      return released;
    },
    releaseAll: () => held.releaseAll(),
  };
}
