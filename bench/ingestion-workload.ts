import { Random } from '../compat-tests/rig/random.ts';

export const ORDER_COLUMNS = ['id', 'customer', 'status', 'total', 'placed', 'note'] as const;
const TYPES = ['bigint', 'integer', 'text', 'numeric(12, 2)', 'timestamp', 'text'];
const STATUSES = ['placed', 'paid', 'packed', 'shipped', 'delivered', 'returned'];
const START = Date.UTC(2031, 0, 1);

export type Order = readonly [
  id: number,
  customer: number,
  status: string,
  total: string,
  placed: string,
  note: string,
];

export function createOrders(table: string, key: 'keyed' | 'unkeyed'): string {
  const columns = ORDER_COLUMNS.map((name, field) => `${name} ${TYPES[field]} NOT NULL`);
  return `CREATE TABLE ${table} (${columns}${key === 'keyed' ? ', PRIMARY KEY (id)' : ''})`;
}

/** Orders with the ids from 1 to `rows`. */
export function fillOrders(table: string, rows: number): string {
  return `INSERT INTO ${table} SELECT n, n % 100000, 'placed', n % 50000 / 100.0,
    TIMESTAMP '2031-01-01' + n * INTERVAL '1 second', 'order number ' || n FROM generate_series(1, ${rows}) n`;
}

/** Makes the same batches for every engine. */
export class Orders {
  readonly #random = new Random('orders');
  #lastId: number;

  constructor(existing = 0) {
    this.#lastId = existing;
  }

  appends(count: number): Order[] {
    return Array.from({ length: count }, () => this.#order(++this.#lastId));
  }

  /** Changes to different orders anywhere in the table, apart from a share of new ones. */
  upserts(count: number, newShare: number): Order[] {
    const ids = new Set<number>();
    while (ids.size < count)
      ids.add(this.#random.chance(newShare) ? ++this.#lastId : this.#random.between(1, this.#lastId));
    return Array.from(ids, (id) => this.#order(id));
  }

  #order(id: number): Order {
    const random = this.#random;
    const placed = new Date(START + random.between(0, 3e10)).toISOString().slice(0, -1).replace('T', ' ');
    const total = (random.between(1, 50_000) / 100).toFixed(2);
    return [
      id,
      random.between(1, 100_000),
      random.pick(STATUSES),
      total,
      placed,
      `delivery note ${random.between(1, 1e9)}`,
    ];
  }
}

export function copyText(orders: readonly Order[], operator = ''): Buffer {
  return Buffer.from(orders.map((order) => `${operator}${order.join('\t')}\n`).join(''));
}

/** An array for each column, which spares the server parsing and planning a long VALUES list. */
export function upsertStatement(table: string): string {
  const updates = ORDER_COLUMNS.slice(1).map((name) => `${name} = excluded.${name}`);
  return `INSERT INTO ${table} SELECT * FROM unnest(${TYPES.map((type, field) => `$${field + 1}::${type}[]`)})
    ON CONFLICT (id) DO UPDATE SET ${updates}`;
}

export function columnArrays(orders: readonly Order[]): string[] {
  return ORDER_COLUMNS.map((_, field) => `{${orders.map((order) => JSON.stringify(order[field]))}}`);
}
