import { totalLength } from '../../../core/vectors/reshape.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import type { Build, Feed } from '../operator.ts';
import { buildJoinTable, type JoinTable } from '../runtime/join-table.ts';
import { materialize, placementFor, type Scope } from './scope.ts';

/** The join tables of one run of an operator, each built when a feed first needs it. */
export class JoinTables {
  readonly #scope: Scope;
  readonly #built = new Map<Build, JoinTable>();
  #memory: MemoryOwner | null = null;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** Null when an empty table means that the feed has nothing to do. */
  async forFeed(feed: Feed): Promise<JoinTable[] | null> {
    const tables: JoinTable[] = [];
    for (const build of feed.builds) {
      const table = await this.get(build);
      // An earlier probe may still have matches to record.
      if (table.rows === 0 && build.isRequired && tables.every(({ matched }) => matched === undefined)) return null;
      tables.push(table);
    }
    return tables;
  }

  async get(build: Build): Promise<JoinTable> {
    const known = this.#built.get(build);
    if (known !== undefined) return known;
    const { statement, environment } = this.#scope;
    this.#memory ??= environment.jobs.memory.newOwner();
    let table =
      statement.reusableBuilds.get(build) ??
      (await this.#build(build, build.isReusable ? statement.memory : this.#memory));
    if (build.isReusable) statement.reusableBuilds.set(build, table);
    if (build.tracksMatches)
      table = { ...table, matched: environment.jobs.memory.allocator(this.#memory).shared(table.rows) };
    this.#built.set(build, table);
    return table;
  }

  async #build({ input, shape }: Build, memory: MemoryOwner): Promise<JoinTable> {
    const scope = this.#scope;
    const { jobs, signal } = scope.environment;
    const pieces = jobs.memory.newOwner();
    try {
      const batches = await materialize(input, scope, pieces);
      return await jobs.run(
        buildJoinTable,
        { ...shape, batches, memory },
        placementFor(totalLength(batches), scope),
        signal,
      );
    } finally {
      jobs.memory.releaseAll(pieces);
    }
  }

  release(): void {
    if (this.#memory !== null) this.#scope.environment.jobs.memory.releaseAll(this.#memory);
  }
}
