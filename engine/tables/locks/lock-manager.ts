import type { ObjectId } from '../../catalog/definitions.ts';
import type { Release } from '../pins.ts';
import type { LockMode, WaitLimits } from '../transaction.ts';
import { type Owner, Waits } from './waits.ts';

export type Resource = ObjectId | string;

/** PostgreSQL's table of conflicts. Columns are in the order of the rows. */
const CONFLICTS: Record<LockMode, string> = {
  'access share': '.......x',
  'row share': '......xx',
  'row exclusive': '....xxxx',
  'share update exclusive': '...xxxxx',
  share: '..xx.xxx',
  'share row exclusive': '..xxxxxx',
  exclusive: '.xxxxxxx',
  'access exclusive': 'xxxxxxxx',
};
const MODES = Object.keys(CONFLICTS);

interface Request {
  readonly owner: Owner;
  readonly mode: LockMode;
  readonly conflicts: string;
  readonly column: number;
  granted: boolean;
}

/** Locks on tables and other named things. Requests are granted in order, so a strong one does not starve. */
export class LockManager {
  readonly waits = new Waits();
  readonly #requests = new Map<Resource, Set<Request>>();

  tryAcquire(owner: Owner, resource: Resource, mode: LockMode): Release | null {
    const { attempt, release } = this.#request(owner, resource, mode);
    if (attempt(false).length === 0) return release;
    release();
    return null;
  }

  async acquire(owner: Owner, resource: Resource, mode: LockMode, limits: WaitLimits): Promise<Release> {
    const { attempt, release } = this.#request(owner, resource, mode);
    try {
      await this.waits.until(owner, attempt, limits);
      return release;
    } catch (error) {
      release();
      throw error;
    }
  }

  /** Every lock that is held or waited for. */
  list(): (Readonly<Pick<Request, 'owner' | 'mode' | 'granted'>> & { readonly resource: Resource })[] {
    return [...this.#requests].flatMap(([resource, queue]) => [...queue].map((request) => ({ ...request, resource })));
  }

  #request(owner: Owner, resource: Resource, mode: LockMode) {
    const request: Request = { owner, mode, conflicts: CONFLICTS[mode], column: MODES.indexOf(mode), granted: false };
    const queue = this.#requests.get(resource) ?? new Set();
    this.#requests.set(resource, queue.add(request));
    return {
      attempt: (jumpQueue: boolean) => {
        const blockers = blockersOf(request, queue, jumpQueue);
        request.granted = blockers.length === 0;
        return blockers;
      },
      release: () => {
        if (!queue.delete(request)) return;
        if (queue.size === 0) this.#requests.delete(resource);
        else this.waits.released(owner);
      },
    };
  }
}

function blockersOf(request: Request, queue: ReadonlySet<Request>, jumpQueue: boolean): Owner[] {
  const holders: Owner[] = [];
  const ahead: Owner[] = [];
  let isAhead = true;
  let isHolder = false;
  for (const other of queue) {
    if (other === request) isAhead = false;
    else if (other.owner === request.owner) isHolder = true;
    else if (request.conflicts[other.column] === 'x') {
      if (other.granted) holders.push(other.owner);
      else if (isAhead) ahead.push(other.owner);
    }
  }
  // A holder does not queue behind those who may be waiting for it.
  return jumpQueue || isHolder ? holders : [...holders, ...ahead];
}
