import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { stampOf } from '../../../index/vector/graph.ts';
import type { GraphShape } from '../../../index/vector/space.ts';
import type { RecordKey } from '../../../storage/changes.ts';
import type { SearchIndexDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { columnOf } from '../../tables/morsel-reader.ts';
import type { Version } from '../../tables/rows/marks.ts';
import type { Shared } from '../../tables/shared.ts';
import type { StoredTable } from '../../tables/stored-table.ts';
import { TableView } from '../../tables/table-view.ts';
import { sharedInt32 } from '../../workers/memory-pool.ts';
import { WorkerPool } from '../../workers/pool.ts';
import { liveRowsIn } from '../best-rows.ts';
import { type BuildPlan, coveredBy, type Graph, planBuild, type Urgency } from './graph-plan.ts';
import { buildGraphJob, checkGraphJob, type GraphFile } from './jobs.ts';
import { graphShapeOf } from './shape.ts';

export interface IndexHost {
  readonly shared: Shared;
  readonly directory: string;
  /** The last visible commit. */
  version(): Version;
}

/** A graph of no more than this is built sooner than a thread could start. */
const SMALL_ELEMENTS = 1 << 15;

/** The graphs of one vector index, and the work that keeps them up with its table. */
export class VectorIndex {
  readonly table: StoredTable;
  readonly shape: GraphShape;
  /** Replaced and never changed. Empty until the files have been checked. */
  graphs: readonly Graph[] = [];
  readonly #host: IndexHost;
  readonly #definition: TableDefinition;
  readonly #index: SearchIndexDefinition;
  readonly #key: RecordKey;
  readonly #stopping = new AbortController();
  readonly #stamps = new WeakMap<Graph, string>();
  /** What the store lists, whether or not it is sound. */
  #recorded: readonly Graph[];
  #isChecked = false;
  #work: Promise<unknown> = Promise.resolve();
  #building: { readonly progress: Int32Array; readonly total: number } | null = null;

  constructor(
    host: IndexHost,
    table: StoredTable,
    definition: TableDefinition,
    index: SearchIndexDefinition,
    record: { readonly key: RecordKey; readonly graphs: readonly Graph[] },
  ) {
    this.table = table;
    this.shape = graphShapeOf(index.properties, columnOf(definition, index.columns[0]).type);
    this.#host = host;
    this.#definition = definition;
    this.#index = index;
    this.#key = record.key;
    this.#recorded = record.graphs;
  }

  get isChecked(): boolean {
    return this.#isChecked;
  }

  /** From 0 to 1, while a build is under way. */
  get progress(): number | null {
    return this.#building && Atomics.load(this.#building.progress, 0) / Math.max(this.#building.total, 1);
  }

  get uncoveredRows(): number {
    return liveRowsIn(this.#rowsAfter(coveredBy(this.graphs)).morsels);
  }

  fileOf(graph: Graph): GraphFile {
    return { path: join(this.#host.directory, graph.file), stamp: this.#stamps.get(graph) };
  }

  /** For a graph whose file turned out to have changed. */
  distrust(graph: Graph): void {
    if (!this.graphs.includes(graph)) return;
    this.graphs = [];
    this.#isChecked = false;
  }

  /** Does one round of building if one is due, after any that is under way. `threads` is 0 for all. */
  catchUp(urgency: Urgency, threads = 0): Promise<void> {
    const round = this.#work.then(async () => {
      this.#stopping.signal.throwIfAborted();
      if (!this.#isChecked || this.#plan(urgency)?.base) await this.#check();
      const plan = this.#plan(urgency);
      if (plan !== null) await this.#build(plan, threads || this.#host.shared.workshop.jobs.threads);
    });
    this.#work = round.catch(() => undefined);
    return round;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#work;
  }

  /** For an index that was dropped. */
  async remove(): Promise<void> {
    await this.stop();
    await this.#publish([]);
  }

  /** Keeps the graphs before the first damaged one. The rows of the others count as uncovered again. */
  async #check(): Promise<void> {
    const { jobs } = this.#host.shared.workshop;
    const sound: Graph[] = [];
    for (const graph of this.#recorded) {
      const { path } = this.fileOf(graph);
      const stamp = stampOf(path);
      const isKnown = this.#stamps.get(graph) === stamp;
      if (!isKnown && !(await jobs.run(checkGraphJob, { ...graph, path }, 'worker', this.#stopping.signal))) break;
      this.#stamps.set(graph, stamp);
      sound.push(graph);
    }
    this.graphs = sound;
    this.#isChecked = true;
    if (sound.length < this.#recorded.length) await this.#publish(sound);
  }

  #plan(urgency: Urgency): BuildPlan | null {
    return planBuild(this.graphs, this.table.liveRows, this.uncoveredRows, urgency);
  }

  #rowsAfter(since: Version) {
    const version = this.#host.version();
    const snapshot = { version, writable: version, stamp: 0 };
    const view = new TableView(this.#host.shared.store.reader, this.table, null, snapshot);
    return { version, morsels: view.parts.flatMap((part) => view.writtenAfter(since, part) ?? []) };
  }

  async #build({ kept, base }: BuildPlan, threads: number): Promise<void> {
    const { shared, directory } = this.#host;
    const { version, morsels } = this.#rowsAfter(coveredBy(base === null ? kept : [base]));
    const total = liveRowsIn(morsels);
    if (total === 0 && base === null) return this.#publish(kept);
    const file = `${this.#index.id}-${randomUUID()}.usearch`;
    const versions = [...(base?.versions ?? []), version];
    const order = {
      table: this.#definition,
      column: this.#index.columns[0],
      morsels,
      shape: this.shape,
      base: base && this.fileOf(base).path,
      round: versions.length - 1,
      path: join(directory, file),
      threads: Math.min(threads, availableParallelism()),
      progress: sharedInt32(1),
    };
    // Ending a thread is the only sure way to have USearch give back its memory.
    const isLarge = (total + (base?.points ?? 0)) * this.shape.dimensions > SMALL_ELEMENTS;
    const thread = isLarge ? new WorkerPool({ threads: 1, memoryLimit: 0, store: shared.store.reader }) : null;
    const unpin = shared.pins.pinBlobs();
    this.#building = { progress: order.progress, total };
    try {
      await mkdir(directory, { recursive: true });
      const built = await (thread ?? shared.workshop.jobs).run(buildGraphJob, order, 'worker', this.#stopping.signal);
      const graph = { ...built, file, versions, rows: (base?.rows ?? 0) + total };
      this.#stamps.set(graph, stampOf(order.path));
      await this.#publish([...kept, graph]);
    } finally {
      this.#building = null;
      unpin();
      await thread?.close();
      if (!this.#recorded.some((graph) => graph.file === file)) await rm(order.path, { force: true });
    }
  }

  async #publish(graphs: readonly Graph[]): Promise<void> {
    const key = this.#key;
    const value = Buffer.from(JSON.stringify(graphs));
    await this.#host.shared.store.commit([graphs.length === 0 ? { kind: 'remove', key } : { kind: 'put', key, value }]);
    const replaced = this.#recorded.filter((graph) => !graphs.includes(graph));
    this.#recorded = graphs;
    this.graphs = graphs;
    for (const graph of replaced) await rm(this.fileOf(graph).path, { force: true });
  }
}
