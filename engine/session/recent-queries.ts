import type { DatabaseCatalog } from '../catalog/database-catalog.ts';
import type { Command } from './command.ts';

const CAPACITY = 64;
const LONGEST_KEY = 16 * 1024;

/**
 * The queries that a session sends again and again as text, so that they cost what prepared ones do. A text is kept
 * from its second sighting, or a stream of texts that never repeat would push out those that do.
 */
export class RecentQueries {
  /** Both run from the least to the most recently used. */
  readonly #kept = new Map<string, Command>();
  readonly #seen = new Set<string>();
  #catalog: DatabaseCatalog | null = null;

  /** After DDL the types of parameters must be inferred anew, so nothing is kept from one catalog to the next. */
  find(key: string, catalog: DatabaseCatalog): Command | undefined {
    if (catalog !== this.#catalog) this.#kept.clear();
    this.#catalog = catalog;
    const command = key.length <= LONGEST_KEY ? this.#kept.get(key) : undefined;
    if (command && this.#kept.delete(key)) this.#kept.set(key, command);
    return command;
  }

  offer(key: string, command: Command): void {
    if (key.length > LONGEST_KEY || !command.isQuery) return;
    if (this.#seen.delete(key)) trim(this.#kept.set(key, command));
    else trim(this.#seen.add(key));
  }
}

function trim(recent: Map<string, unknown> | Set<string>): void {
  const [oldest] = recent.keys();
  if (recent.size > CAPACITY) recent.delete(oldest);
}
