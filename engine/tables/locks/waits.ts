import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { WaitLimits } from '../transaction.ts';

/** Whoever holds locks and waits for them: a connection. It waits for one thing at a time. */
export type Owner = object;

/**
 * Takes what is wanted and returns nobody, or else returns those in the way. With `jumpQueue`, others who are only
 * waiting for the same thing are not in the way.
 */
export type Attempt = (jumpQueue: boolean) => readonly Owner[];

interface Waiter {
  readonly owner: Owner;
  readonly attempt: Attempt;
  blockers: readonly Owner[];
  end(failure?: unknown): void;
}

/** Every wait of one connection for another. A deadlock is found by the wait that completes it, which then fails. */
export class Waits {
  readonly #waiters = new Map<Owner, Waiter>();

  /** Repeats `attempt` whenever someone in its way lets go. Returns nothing if it succeeds at once. */
  until(owner: Owner, attempt: Attempt, { signal, lockTimeout }: WaitLimits): Promise<void> | undefined {
    const blockers = attempt(false);
    if (blockers.length === 0) return undefined;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = () => waiter.end(signal.reason);
      const timer = lockTimeout > 0 ? setTimeout(() => waiter.end(lockTimedOut()), lockTimeout) : undefined;
      const waiter: Waiter = {
        owner,
        attempt,
        blockers,
        end: (failure) => {
          clearTimeout(timer);
          signal.removeEventListener('abort', abort);
          this.#waiters.delete(owner);
          if (failure === undefined) resolve();
          else reject(failure);
        },
      };
      signal.addEventListener('abort', abort);
      this.#waiters.set(owner, waiter);
      this.#breakDeadlock(waiter);
    });
  }

  blockersOf(owner: Owner): readonly Owner[] {
    return this.#waiters.get(owner)?.blockers ?? [];
  }

  /** Gives those who wait for `owner` another try, in the order in which they came. */
  released(owner: Owner): void {
    for (const waiter of this.#waiters.values()) {
      if (waiter.blockers.includes(owner) && !this.#retry(waiter, false)) this.#breakDeadlock(waiter);
    }
  }

  /** Returns whether the wait is over. */
  #retry(waiter: Waiter, jumpQueue: boolean): boolean {
    try {
      const blockers = waiter.attempt(jumpQueue);
      if (blockers.length > 0) {
        if (!jumpQueue) waiter.blockers = blockers;
        return false;
      }
      waiter.end();
    } catch (error) {
      waiter.end(error);
    }
    return true;
  }

  #breakDeadlock(waiter: Waiter): void {
    while (this.#waiters.has(waiter.owner)) {
      const cycle = this.#pathTo(waiter.owner, waiter, new Set());
      if (cycle === null) return;
      // A cycle that exists only because of a place in a queue is no deadlock.
      if (!cycle.some((member) => this.#retry(member, true))) waiter.end(deadlock(cycle.length));
    }
  }

  #pathTo(target: Owner, from: Waiter, seen: Set<Waiter>): Waiter[] | null {
    seen.add(from);
    for (const blocker of from.blockers) {
      if (blocker === target) return [from];
      const next = this.#waiters.get(blocker);
      const path = next === undefined || seen.has(next) ? null : this.#pathTo(target, next, seen);
      if (path !== null) return [from, ...path];
    }
    return null;
  }
}

function lockTimedOut(): SqlError {
  return new SqlError(SqlState.LockNotAvailable, 'canceling statement due to lock timeout');
}

function deadlock(members: number): SqlError {
  return new SqlError(SqlState.DeadlockDetected, 'deadlock detected', {
    detail: `${members} connections were each waiting for a lock that the next one holds.`,
    hint: 'Retry the transaction. Taking locks in the same order everywhere prevents deadlocks.',
  });
}
