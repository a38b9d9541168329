import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Portal } from './portal.ts';

/** Stands for the mark of a cursor that has outlived its transaction. */
const HELD = -1;

/** The open portals and cursors of a session, which share their names. Each ends with the work that opened it. */
export class Portals {
  readonly #open = new Map<string, { readonly portal: Portal; mark: number }>();
  #mark = 0;

  all(): [name: string, portal: Portal][] {
    return [...this.#open].map(([name, { portal }]) => [name, portal]);
  }

  find(name: string): Portal | undefined {
    return this.#open.get(name)?.portal;
  }

  named(name: string, noun: 'portal' | 'cursor'): Portal {
    const portal = this.find(name);
    if (!portal) throw new SqlError(SqlState.InvalidCursorName, `${noun} "${name}" does not exist`);
    return portal;
  }

  add(name: string, portal: Portal): void {
    if (this.#open.has(name)) throw new SqlError(SqlState.DuplicateCursor, `cursor "${name}" already exists`);
    this.#open.set(name, { portal, mark: this.#mark });
  }

  async close(name: string): Promise<void> {
    const portal = this.find(name);
    this.#open.delete(name);
    await portal?.close();
  }

  async closeAll(): Promise<void> {
    await this.closeSince(HELD);
  }

  mark(): number {
    return ++this.#mark;
  }

  /** Closes those opened since a mark. Mark 0 is the start of the transaction. */
  async closeSince(mark: number): Promise<void> {
    for (const [name, entry] of this.#open) if (entry.mark >= mark) await this.close(name);
  }

  async beforeCommit(): Promise<void> {
    for (const [name, { portal, mark }] of this.#open) {
      if (mark !== HELD) await (portal.traits.hold ? portal.detach() : this.close(name));
    }
  }

  afterCommit(): void {
    for (const entry of this.#open.values()) entry.mark = HELD;
  }
}
