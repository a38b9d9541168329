import type { PortableError } from '../../core/errors.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { SharedMemory } from './memory-pool.ts';

export interface WorkerSetup {
  readonly store: StoreReader['location'];
  readonly memory: SharedMemory;
}

/** How many outputs a task may have sent that its reader has not taken. At this many it is parked. */
export const OUTPUTS_AHEAD = 2;

/** A task is named by the owner of its scratch memory. */
export type Request =
  | { readonly kind: 'start'; readonly task: number; readonly job: string; readonly input: unknown }
  /** The reader took one output. */
  | { readonly kind: 'taken'; readonly task: number }
  | { readonly kind: 'stop'; readonly task: number }
  | { readonly kind: 'close' };

/** Every task ends with exactly one `end`, also when it was stopped. After that it touches no shared memory. */
export type Reply =
  | { readonly kind: 'ready' }
  | { readonly kind: 'output'; readonly task: number; readonly output: unknown }
  | { readonly kind: 'end'; readonly task: number; readonly error: PortableError | null };
