/**
 * Foreign keys are enforced once a statement has ended, by follow-up statements that see its writes. Each handles all
 * the keys of one constraint with a join, so the work grows in step with the rows.
 */
import type { ObjectId } from '../../catalog/definitions.ts';
import type { LockMode } from '../../tables/transaction.ts';
import type { StatementScope } from '../context.ts';
import { applyAction } from './actions.ts';
import { actionFor, type KeyChange, ReferenceChanges } from './changes.ts';
import { checkKeys } from './checks.ts';
import { currentLink } from './link.ts';

/** Takes the locks, and runs `work` as a statement of the same transaction: again, if it meets a changed row. */
export type FollowUp = (
  needs: {
    readonly locks: readonly (readonly [table: ObjectId, mode: LockMode])[];
    /** It must see all that has been committed, whatever the isolation level. */
    readonly latest: boolean;
  },
  work: (scope: StatementScope) => Promise<void>,
) => Promise<void>;

/** What SET CONSTRAINTS has said: whether all the keys are deferred, and which differ. */
export interface ConstraintModes {
  readonly all: boolean | null;
  readonly byKey: ReadonlyMap<ObjectId, boolean>;
}

/** The checks that a transaction has put off until it commits. */
export class DeferredChecks {
  readonly pending = new ReferenceChanges();
  modes: ConstraintModes = { all: null, byKey: new Map() };

  get isEmpty(): boolean {
    return this.pending.isEmpty;
  }

  set(keys: readonly ObjectId[] | 'all', deferred: boolean): void {
    const { all, byKey } = this.modes;
    this.modes =
      keys === 'all'
        ? { all: deferred, byKey: new Map() }
        : { all, byKey: new Map([...byKey, ...keys.map((id) => [id, deferred] as const)]) };
  }

  defers(change: KeyChange): boolean {
    const { id, deferral } = change.key;
    if (deferral === 'notDeferrable' || actionFor(change) === 'restrict') return false;
    return this.modes.byKey.get(id) ?? this.modes.all ?? deferral === 'deferred';
  }
}

/** Runs the actions that a statement's `changes` call for, and theirs in turn, then the checks that are due. */
export async function enforceReferences(
  changes: ReferenceChanges,
  deferred: DeferredChecks,
  followUp: FollowUp,
): Promise<void> {
  const due = new ReferenceChanges();
  const queue = changes.all;
  for (let change = queue.shift(); change !== undefined; change = queue.shift()) {
    const action = actionFor(change);
    const isCheck = action === 'noAction' || action === 'restrict';
    if (!isCheck) queue.push(...(await act(change, followUp)));
    // A default, or a new key cast to the child's type, can be the very key that is gone.
    const mayLeaveKey = action === 'setDefault' || (action === 'cascade' && change.event === 'updated');
    if (isCheck || mayLeaveKey) (deferred.defers(change) ? deferred.pending : due).add(change);
  }
  for (const change of due.all) await check(change, followUp);
}

/**
 * Runs the checks that were put off: all of them, or those that are no longer deferred. They stay pending, since a
 * rollback to a savepoint could bring a violation back.
 */
export async function checkDeferred(
  deferred: DeferredChecks,
  followUp: FollowUp,
  which: 'all' | 'due' = 'all',
): Promise<void> {
  for (const change of deferred.pending.all) {
    if (which === 'all' || !deferred.defers(change)) await check(change, followUp);
  }
}

async function act(change: KeyChange, followUp: FollowUp): Promise<KeyChange[]> {
  let caused: KeyChange[] = [];
  await followUp({ locks: [[change.child, 'row exclusive']], latest: true }, async (scope) => {
    const references = new ReferenceChanges();
    const link = currentLink(change.key, scope.catalog);
    if (link !== null) await applyAction(link, change, { ...scope, references });
    caused = references.all;
  });
  return caused;
}

function check(change: KeyChange, followUp: FollowUp): Promise<void> {
  const locks = [change.key.parent, change.child].map((table) => [table, 'row share'] as const);
  // A child that was committed after the snapshot still needs its parent.
  return followUp({ locks, latest: change.event !== 'referenced' }, async (scope) => {
    const link = currentLink(change.key, scope.catalog);
    if (link !== null) await checkKeys(link, change, scope);
  });
}
