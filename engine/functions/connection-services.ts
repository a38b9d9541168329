import type { ReferenceKind } from '../../core/types/sql-type.ts';
import type { Exact, ObjectReference } from '../../core/values.ts';
import type { CatalogServices } from './catalog/services.ts';

/** What functions that touch the connection may ask of it. A method returns a promise only when it has to wait. */
export interface ConnectionServices {
  readonly processId: number;
  readonly user: string;
  readonly databaseName: string;
  readonly databaseId: number;
  readonly catalog: CatalogServices;
  readonly sequences: SequenceServices;
  readonly advisoryLocks: AdvisoryLockServices;
  /** Resolves after the delay, or rejects when the statement is cancelled. */
  sleep(milliseconds: number): Promise<void>;
  /** A number that the server never gives again. */
  stamp(): bigint | Promise<bigint>;
  /** The same, but one for the whole transaction. */
  transactionStamp(): bigint | Promise<bigint>;
  /** The schemas of the search path that exist. */
  searchPath(withImplicit: boolean): string[];
  /** An unknown name is NULL if `missingIsNull`, and otherwise an error. */
  setting(name: string, missingIsNull: boolean): string | null;
  /** A null value resets it. Returns what it now reads as. */
  changeSetting(name: string, value: string | null, isLocal: boolean): string;
  /** Fills in the half that is missing. An unknown name is an error. */
  lookUp(kind: ReferenceKind, reference: ObjectReference): ObjectReference;
  formatType(oid: number, modifier: number | null): string | undefined;
  /** False when the table, named as SQL would, has no position for the writer. */
  removeWriter(table: string, writer: string): Promise<boolean>;
  notify(channel: string, payload: string): void;
  /** False when there is no such session. */
  interrupt(processId: number, how: 'cancel' | 'terminate'): boolean;
}

/** A sequence's OID, or its name as SQL would write it. */
export type SequenceName = Exact | string;

export interface SequenceServices {
  next(sequence: SequenceName): Exact | Promise<Exact>;
  /** Moves the sequence on past `value`, and returns that. */
  pass(sequence: SequenceName, value: Exact): Exact | Promise<Exact>;
  current(sequence: SequenceName): Exact;
  last(): Exact;
  set(sequence: SequenceName, value: Exact, called: boolean): Promise<Exact>;
  /** The qualified name of the sequence that a column owns. */
  ownedBy(table: string, column: string): string | null;
}

export interface AdvisoryLock {
  /** One bigint, or two integers. */
  readonly key: readonly Exact[];
  readonly mode: 'share' | 'exclusive';
  readonly scope: 'session' | 'transaction';
}

export interface AdvisoryLockServices {
  acquire(lock: AdvisoryLock): Promise<void>;
  tryAcquire(lock: AdvisoryLock): boolean;
  release(lock: AdvisoryLock): boolean;
  releaseAll(): void;
}
