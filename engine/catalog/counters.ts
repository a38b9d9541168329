import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TableStore } from '../tables/table-store.ts';
import type { Transaction } from '../tables/transaction.ts';
import type { ObjectId, SequenceDefinition } from './definitions.ts';
import { decodeData, encodeData } from './encoding.ts';

export type CounterRule = Pick<SequenceDefinition, 'name' | 'counter' | 'increment' | 'min' | 'max' | 'cycle'>;

export interface CounterPosition {
  readonly last: bigint;
  /** False while `last` itself is still to be handed out. */
  readonly called: boolean;
}

interface Counter {
  last: bigint;
  called: boolean;
  /** How many more values the stored position covers, when counting by `rule`. */
  reserved: number;
  rule: CounterRule | null;
  block: number;
  saving: Promise<void> | null;
}

const PREFIX = 'counter/';
const FIRST_BLOCK = 32;
const LARGEST_BLOCK = 65_536;

/**
 * The positions of sequences, which no rollback takes back. A position some way ahead is stored before a value is
 * handed out, so a crash skips values and never repeats one. The stride doubles, to keep bulk loads off the disk.
 */
export class Counters {
  readonly #store: TableStore;
  readonly #counters = new Map<ObjectId, Counter>();

  constructor(store: TableStore, entries: ReadonlyMap<string, Uint8Array>) {
    this.#store = store;
    for (const [key, bytes] of entries) {
      if (key.startsWith(PREFIX)) this.#add(Number(key.slice(PREFIX.length)), decodeData(bytes) as CounterPosition);
    }
  }

  ids(): ObjectId[] {
    return [...this.#counters.keys()];
  }

  position(rule: CounterRule): CounterPosition & { readonly reserved: number } {
    return this.#counterOf(rule);
  }

  next(rule: CounterRule): bigint | Promise<bigint> {
    const counter = this.#counterOf(rule);
    if (counter.saving) return counter.saving.then(() => this.next(rule));
    const value = counter.called ? successor(counter.last, rule) : counter.last;
    if (counter.reserved === 0 || counter.rule !== rule) {
      return this.#reserve(counter, rule, value).then(() => this.next(rule));
    }
    counter.reserved--;
    counter.last = value;
    counter.called = true;
    return value;
  }

  /** Sees to it that `next` never gives `value`, which a row has taken for itself. */
  pass(rule: CounterRule, value: bigint): Promise<void> | undefined {
    const counter = this.#counterOf(rule);
    if (counter.saving) return counter.saving.then(() => this.pass(rule, value));
    const skipped = value - counter.last + (counter.called ? 0n : 1n);
    if (skipped <= 0n || rule.increment < 0n || value > rule.max) return undefined;
    const isCovered = counter.rule === rule && rule.increment === 1n && skipped <= counter.reserved;
    Object.assign(counter, { last: value, called: true, reserved: isCovered ? counter.reserved - Number(skipped) : 0 });
    if (isCovered) return undefined;
    const next = value + rule.increment;
    return next > rule.max ? this.set(rule, { last: value, called: true }) : this.#reserve(counter, rule, next);
  }

  async set(rule: CounterRule, position: CounterPosition): Promise<void> {
    const counter = this.#counterOf(rule);
    while (counter.saving) await counter.saving;
    await this.#save(counter, rule, position, () => Object.assign(counter, position, { reserved: 0 }));
  }

  remove(id: ObjectId, transaction: Transaction): void {
    transaction.putEntry(PREFIX + id, null);
  }

  forget(id: ObjectId): void {
    this.#counters.delete(id);
  }

  /** Stores the exact positions, so that a clean restart leaves no gaps. */
  async close(): Promise<void> {
    const transaction = this.#store.begin();
    for (const [id, { last, called, reserved }] of this.#counters) {
      if (reserved > 0) transaction.putEntry(PREFIX + id, encodeData({ last, called }));
    }
    await transaction.commit();
  }

  #counterOf({ counter: { id, first } }: CounterRule): Counter {
    return this.#counters.get(id) ?? this.#add(id, { last: first, called: false });
  }

  #add(id: ObjectId, position: CounterPosition): Counter {
    const counter = { ...position, reserved: 0, rule: null, block: FIRST_BLOCK, saving: null };
    this.#counters.set(id, counter);
    return counter;
  }

  #reserve(counter: Counter, rule: CounterRule, first: bigint): Promise<void> {
    const room = ((rule.increment > 0n ? rule.max : rule.min) - first) / rule.increment + 1n;
    const count = Math.min(counter.block, Number(room));
    return this.#save(counter, rule, { last: first + BigInt(count - 1) * rule.increment, called: true }, () => {
      counter.reserved = count;
      counter.rule = rule;
      counter.block = Math.min(counter.block * 2, LARGEST_BLOCK);
    });
  }

  #save(counter: Counter, rule: CounterRule, position: CounterPosition, onSaved: () => void): Promise<void> {
    const transaction = this.#store.begin();
    transaction.putEntry(PREFIX + rule.counter.id, encodeData(position));
    counter.saving = transaction
      .commit()
      .then(onSaved)
      .finally(() => {
        counter.saving = null;
      });
    return counter.saving;
  }
}

function successor(last: bigint, { name, increment, min, max, cycle }: CounterRule): bigint {
  const next = last + increment;
  if (next >= min && next <= max) return next;
  if (cycle) return increment > 0n ? min : max;
  const [end, limit] = increment > 0n ? ['maximum', max] : ['minimum', min];
  throw new SqlError(
    SqlState.SequenceGeneratorLimitExceeded,
    `nextval: reached ${end} value of sequence "${name}" (${limit})`,
  );
}
