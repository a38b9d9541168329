/** A table store with a worker pool and a catalog of plain definitions. It runs compiled code, as workers must. */
import { setMaxListeners } from 'node:events';
import { onTestFinished } from 'vitest';
import { batchOf } from '../../../dist/core/vectors/builder.js';
import { rowsOf } from '../../../dist/core/vectors/read.js';
import { MorselReader } from '../../../dist/engine/tables/morsel-reader.js';
import { TableStore } from '../../../dist/engine/tables/table-store.js';
import { RowChanged } from '../../../dist/engine/tables/transaction.js';
import { WorkerPool } from '../../../dist/engine/workers/pool.js';
import { temporaryDirectory } from '../../../storage/testing/support.ts';

export const LIMITS = { signal: new AbortController().signal, lockTimeout: 0 };
setMaxListeners(0, LIMITS.signal);

/** Each index is a list of column ids. The first is unique. */
export function tableOf(id, types, indexes = []) {
  return {
    kind: 'table',
    id,
    name: `t${id}`,
    columns: types.map((type, field) => ({
      id: field + 1,
      name: `c${field + 1}`,
      type: typeof type === 'string' ? { kind: type } : type,
    })),
    indexes: indexes.map((columns, at) => ({ kind: 'key', id: at + 1, name: `i${at + 1}`, columns, unique: at === 0 })),
  };
}

/** Starting a worker takes longer than most tests do. */
class OneThread extends WorkerPool {
  threads = 1;

  stream(job, input, _, signal) {
    return super.stream(job, input, 'here', signal);
  }
}

export class Harness {
  directory = temporaryDirectory();
  definitions = new Map();
  errors = [];
  options;
  store;
  pool;

  static async open(options = {}) {
    const harness = new Harness();
    harness.options = { ...options, onError: (error) => harness.errors.push(error) };
    await harness.start();
    onTestFinished(() => harness.close());
    return harness;
  }

  async start() {
    this.store = await TableStore.open(this.directory, this.options);
    const setup = { memoryLimit: 1 << 28, store: this.store.reader };
    this.pool = this.options.worker
      ? new WorkerPool({ ...setup, threads: 1 })
      : new OneThread({ ...setup, threads: 0 });
    this.store.start(this.pool, (id) => this.definitions.get(id));
  }

  async close() {
    await this.store.stop();
    await this.pool.close();
    await this.store.close();
    if (this.errors.length > 0) throw this.errors[0];
  }

  async reopen() {
    await this.close();
    await this.start();
  }

  begin(isolation = 'read committed') {
    return Object.assign(this.store.begin(), { isolation });
  }

  async create(table, rows = []) {
    const transaction = this.begin();
    transaction.createTable(table.id);
    await this.insert(transaction, table, rows);
    await transaction.commit(() => this.definitions.set(table.id, table));
    return table;
  }

  /** Runs one statement as a session would, again if a row changed under it. */
  async run(transaction, body, limits = LIMITS) {
    for (;;) {
      const statement = transaction.statement(limits);
      try {
        const result = await body(statement);
        await statement.finish();
        return result;
      } catch (error) {
        statement.undo();
        if (!(error instanceof RowChanged)) throw error;
      } finally {
        statement.close();
      }
    }
  }

  async transact(body) {
    const transaction = this.begin();
    try {
      const result = await body(transaction);
      await transaction.commit();
      return result;
    } finally {
      transaction.rollback();
    }
  }

  /** Each row has its id and then its columns. */
  read(table, morsels) {
    const reader = new MorselReader(this.store.reader, table, [0, ...table.columns.map(({ id }) => id)]);
    const rows = morsels.flatMap((morsel) => {
      const { batch, dead } = reader.read(morsel);
      return rowsOf(batch, [{ kind: 'int8' }, ...typesOf(table)]).filter((_, row) => dead?.[row] !== 1);
    });
    reader.close();
    return rows;
  }

  /** The rows whose first column is `key`, found through the first index; or all of them. */
  async find(statement, table, key) {
    const probe = { index: table.indexes[0], probe: { kind: 'key', equal: 1, range: [] }, args: [key] };
    const rows = this.read(table, await statement.morsels(table, [], key === undefined ? null : probe));
    return rows.filter((row) => key === undefined || row[1] === key);
  }

  async select(transaction, table, key) {
    const rows = await this.run(transaction, (statement) => this.find(statement, table, key));
    return rows.map((row) => row.slice(1)).sort((a, b) => (a[0] < b[0] ? -1 : 1));
  }

  committedRows(table) {
    return this.transact((transaction) => this.select(transaction, table));
  }

  insert(transaction, table, rows, limits = LIMITS) {
    return this.run(transaction, (statement) => statement.insert(table, batchOf(typesOf(table), rows)), limits);
  }

  update(transaction, table, key, change, limits = LIMITS) {
    const body = async (statement) => {
      const rows = await this.find(statement, table, key);
      const batch = batchOf(
        typesOf(table),
        rows.map((row) => change(row.slice(1))),
      );
      await statement.update(
        table,
        idsOf(rows),
        batch,
        table.columns.map(({ id }) => id),
      );
    };
    return this.run(transaction, body, limits);
  }

  delete(transaction, table, key) {
    return this.run(transaction, async (statement) => {
      await statement.delete(table, idsOf(await this.find(statement, table, key)));
    });
  }

  optimize(table, segmentRows?) {
    return this.store.optimize(table.id, LIMITS.signal, segmentRows);
  }

  async blocks() {
    await this.store.freed();
    return this.store.reader.countBlocks();
  }
}

export function typesOf(table) {
  return table.columns.map(({ type }) => type);
}

export function idsOf(rows) {
  return Float64Array.from(rows, (row) => row[0]);
}
