import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { clusterSetting, DEFAULT_CLUSTER, requireCluster } from '../catalog/clusters.ts';
import type { ClusterDefinition, ObjectId } from '../catalog/definitions.ts';
import { type Interrupts, untilAborted } from './interrupts.ts';
import { VCLUSTER } from './settings/declarations.ts';
import type { StatementContext } from './statement-context.ts';

/** A statement that runs on a virtual cluster, or waits to. */
interface ClusterJob {
  readonly interrupts: Interrupts;
  start(): void;
}

/** The running state of one virtual cluster. It is not stored, so after a restart every cluster is running. */
export class ClusterQueue {
  readonly running = new Set<ClusterJob>();
  readonly waiting = new Set<ClusterJob>();
  #suspended = false;
  #idleSince = Date.now();
  #concurrency = Infinity;

  isSuspended(cluster: ClusterDefinition): boolean {
    const seconds = Number(clusterSetting(cluster, 'auto_suspend_in_second'));
    return (
      this.#suspended || (seconds > 0 && this.running.size === 0 && Date.now() - this.#idleSince >= seconds * 1000)
    );
  }

  setSuspended(suspended: boolean): void {
    this.#suspended = suspended;
    this.#idleSince = Date.now();
  }

  cancelAll(reason: SqlError): void {
    for (const { interrupts } of [...this.waiting, ...this.running]) interrupts.interrupt(reason);
  }

  /** With `atOnce` the job does not wait its turn. */
  enter(cluster: ClusterDefinition, job: ClusterJob, atOnce: boolean): void {
    if (this.isSuspended(cluster) && clusterSetting(cluster, 'auto_resume') === 'FALSE') {
      throw new SqlError(SqlState.ObjectNotInPrerequisiteState, `virtual cluster "${cluster.name}" is suspended`, {
        hint: 'Use ALTER VCLUSTER ... RESUME.',
      });
    }
    this.#suspended = false;
    this.#concurrency = Number(clusterSetting(cluster, 'max_concurrency') ?? Infinity);
    if (atOnce) this.#start(job);
    else this.waiting.add(job);
    this.#admit();
  }

  leave(job: ClusterJob): void {
    this.running.delete(job);
    this.waiting.delete(job);
    this.#idleSince = Date.now();
    this.#admit();
  }

  #admit(): void {
    for (const job of this.waiting) {
      if (this.running.size >= this.#concurrency) return;
      this.waiting.delete(job);
      this.#start(job);
    }
  }

  #start(job: ClusterJob): void {
    this.running.add(job);
    job.start();
  }
}

export class ClusterQueues {
  readonly #queues = new Map<string, ClusterQueue>();

  of(database: ObjectId, { id }: ClusterDefinition): ClusterQueue {
    const key = `${database} ${id}`;
    const queue = this.#queues.get(key) ?? new ClusterQueue();
    this.#queues.set(key, queue);
    return queue;
  }
}

/** A session's place on its cluster, which it holds for one statement or one call of the protocol. */
export class ClusterSeat {
  #leave: (() => void) | null = null;

  /** Returns nothing when there was no need to wait. */
  take({ session, catalog, transaction, signal }: StatementContext): Promise<void> | undefined {
    this.leave();
    const { engine, identity, settings, interrupts } = session;
    const cluster = requireCluster(catalog, settings.get(VCLUSTER));
    const queue = engine.clusters.of(identity.database, cluster);
    let timer: NodeJS.Timeout | undefined;
    let wake: (() => void) | undefined;
    const start = () => {
      // Until it is altered, `default` has no limit, which spares short statements a timer.
      if (cluster !== DEFAULT_CLUSTER) timer = limitRuntime(cluster, interrupts);
      wake?.();
    };
    const job = { interrupts, start };
    // A transaction that is under way may hold the locks that the running statements wait for.
    queue.enter(cluster, job, transaction.hasRead);
    this.#leave = () => {
      clearTimeout(timer);
      queue.leave(job);
    };
    if (queue.running.has(job)) return undefined;
    return untilAborted(
      new Promise<void>((resolve) => {
        wake = resolve;
      }),
      signal,
    );
  }

  leave(): void {
    this.#leave?.();
    this.#leave = null;
  }
}

function limitRuntime(cluster: ClusterDefinition, interrupts: Interrupts): NodeJS.Timeout {
  const message = `canceling statement due to the run-time limit of virtual cluster "${cluster.name}"`;
  const seconds = Number(clusterSetting(cluster, 'query_runtime_limit_in_second'));
  return setTimeout(() => interrupts.interrupt(new SqlError(SqlState.QueryCanceled, message)), seconds * 1000);
}
