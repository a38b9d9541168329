import type { Exact } from '../../core/values.ts';
import type { TableStore } from '../tables/table-store.ts';
import type { WaitLimits } from '../tables/transaction.ts';

type Mode = 'share' | 'exclusive';

export function advisoryLockName(database: number, key: readonly Exact[]): string {
  return `advisory lock [${database},${key.join()}]`;
}

/** Nothing for the name of any other lock. */
export function advisoryKeyOf(name: string): bigint[] | undefined {
  return /^advisory lock \[\d+,(.*)\]$/.exec(name)?.[1].split(',').map(BigInt);
}

/** The advisory locks that a session holds apart from any transaction. One taken twice must be released twice. */
export class AdvisoryLocks {
  readonly #manager: TableStore['locks'];
  readonly #owner: object;
  readonly #held = new Map<string, (() => void)[]>();

  constructor(manager: TableStore['locks'], owner: object) {
    this.#manager = manager;
    this.#owner = owner;
  }

  async acquire(name: string, mode: Mode, limits: WaitLimits): Promise<void> {
    this.#hold(name, mode, await this.#manager.acquire(this.#owner, name, mode, limits));
  }

  tryAcquire(name: string, mode: Mode): boolean {
    const release = this.#manager.tryAcquire(this.#owner, name, mode);
    if (release) this.#hold(name, mode, release);
    return release !== null;
  }

  /** False when it was not held. */
  release(name: string, mode: Mode): boolean {
    const releases = this.#held.get(`${mode} ${name}`);
    releases?.pop()?.();
    if (releases?.length === 0) this.#held.delete(`${mode} ${name}`);
    return releases !== undefined;
  }

  releaseAll(): void {
    for (const releases of this.#held.values()) for (const release of releases) release();
    this.#held.clear();
  }

  #hold(name: string, mode: Mode, release: () => void): void {
    const releases = this.#held.get(`${mode} ${name}`) ?? [];
    releases.push(release);
    this.#held.set(`${mode} ${name}`, releases);
  }
}
