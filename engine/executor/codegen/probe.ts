import { BOOL } from '../../../core/types/sql-type.ts';
import type { Int32Vector } from '../../../core/vectors/vector.ts';
import type { ProbeStep } from '../pipeline.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import { secondRow } from '../runtime/second-row.ts';
import { anyOf, type Code, joined, js } from './code.ts';
import { emitComparison } from './comparison.ts';
import type { Emitter } from './emitter.ts';
import type { RowCompiler } from './expression.ts';
import { emitHash, emitKey } from './hash.ts';
import { asScalar, isTrue, type Operand } from './operand.ts';

/** What a stop inside a chain must record or undo, for every step before it, since the row will pass them again. */
export type Suspension = Code[];

/** Emits one probe of a join table. What is emitted after `open` runs for each row that the join gives. */
export class ProbeEmitter {
  readonly #row: RowCompiler;
  readonly #out: Emitter;
  readonly #step: ProbeStep;
  readonly #index: number;
  readonly #lookup: JoinTable['lookup'];
  readonly #keys: readonly Operand[];
  readonly #keyIsNull: Code | null;
  readonly #hash: Code | null;
  /** The current row of the table, or -1. */
  readonly #at: Code;

  constructor(row: RowCompiler, step: ProbeStep, index: number, sample: JoinTable) {
    const { out } = row;
    this.#row = row;
    this.#out = out;
    this.#step = step;
    this.#index = index;
    this.#lookup = sample.lookup;
    this.#keys = step.keys.map((key) => row.emit(key.left));
    this.#keyIsNull = anyOf(this.#keys.map((key, field) => (step.keys[field].nulls === 'match' ? null : key.isNull)));
    this.#hash =
      sample.lookup === 'hashed'
        ? emitHash(
            out,
            this.#keys.map((key) => emitKey(out, key)),
          )
        : null;
    this.#at = out.variable(js`-1`);
    out.unless(this.#keyIsNull, () => this.#findChain());
    row.addSource({ index: index + 1, position: this.#at }, step.columns, sample.batch);
  }

  /** Returns how many blocks it left open. */
  open(suspension: Suspension): number {
    const out = this.#out;
    const at = this.#at;
    switch (this.#step.type) {
      case 'inner':
      case 'right':
        if (this.#lookup !== 'unique') return this.#openChain(suspension, false);
        out.emit(js`if (${at} < 0) continue;`);
        this.#requireMatch();
        return 0;
      case 'left':
      case 'full':
        if (this.#lookup !== 'unique') return this.#openChain(suspension, true);
        this.#search(() => out.emit(js`break;`));
        out.emit(js`if (${at} < 0) ${at} = ${this.#part((table) => table.rows)};`);
        return 0;
      case 'single':
        this.#findSingle();
        return 0;
      case 'semi':
      case 'anti':
        this.#search(() => out.emit(js`break;`));
        out.emit(this.#step.type === 'semi' ? js`if (${at} < 0) continue;` : js`if (${at} >= 0) continue;`);
        return 0;
      case 'mark':
        this.#defineMark();
        return 0;
      case 'rightSemi':
      case 'rightAnti':
        this.#search(() => {});
        out.emit(js`continue;`);
        return 0;
    }
  }

  #part(pick: (table: JoinTable) => unknown): Code {
    return this.#out.input('run', (frame) => pick(frame.tables[this.#index]));
  }

  #findChain(): void {
    const out = this.#out;
    const heads = this.#part((table) => table.heads);
    if (this.#hash !== null) {
      const shift = this.#part((table) => Math.clz32(table.heads.length - 1));
      out.emit(js`${this.#at} = ${heads}[${this.#hash} >>> ${shift}] - 1;`);
      return;
    }
    const key = this.#keys.length === 0 ? js`0` : nearestNumber(out, this.#keys[0]);
    const bucket = out.constant(js`${key} - ${this.#part((table) => table.least)}`);
    out.emit(js`if (${bucket} >= 0 && ${bucket} < ${heads}.length) ${this.#at} = ${heads}[${bucket} | 0] - 1;`);
  }

  #following(): Code {
    return this.#lookup === 'unique' ? js`-1` : js`${this.#part((table) => table.next)}[${this.#at}] - 1`;
  }

  /** Continues the innermost loop unless the table's current row matches, and records it if it does. */
  #requireMatch(): void {
    const out = this.#out;
    const { type, keys, condition } = this.#step;
    if (this.#hash !== null) {
      const hashes = this.#part((table) => (table.batch.vectors.at(-1) as Int32Vector).data);
      out.emit(js`if (${hashes}[${this.#at}] !== ${this.#hash}) continue;`);
      keys.forEach(({ right, nulls }, field) => {
        const equal = emitComparison(
          out,
          nulls === 'match' ? 'notDistinct' : '=',
          this.#keys[field],
          this.#row.emit(right),
        );
        out.emit(js`if (!${isTrue(equal)}) continue;`);
      });
    }
    const marksOnly = type === 'rightSemi' || type === 'rightAnti';
    const matched =
      marksOnly || type === 'right' || type === 'full'
        ? js`${this.#part((table) => table.matched)}[${this.#at}]`
        : null;
    // With no condition, whoever marked one row of this key marks them all.
    if (matched !== null && marksOnly)
      out.emit(condition === null ? js`if (${matched} !== 0) break;` : js`if (${matched} !== 0) continue;`);
    this.#row.require(condition);
    if (matched !== null) out.emit(js`${matched} = 1;`);
  }

  /** Walks the chain in one go, for joins that give at most one row. */
  #search(onMatch: () => void): void {
    const at = this.#at;
    this.#out.block(js`for (; ${at} >= 0; ${at} = ${this.#following()}, budget--)`, () => {
      this.#requireMatch();
      onMatch();
    });
  }

  #findSingle(): void {
    const out = this.#out;
    const nullRow = this.#part((table) => table.rows);
    const found = out.variable(nullRow);
    this.#search(() =>
      out.emit(js`if (${found} !== ${nullRow}) throw ${out.pass(secondRow)}(); ${found} = ${this.#at};`),
    );
    out.emit(js`${this.#at} = ${found};`);
  }

  #defineMark(): void {
    const out = this.#out;
    const { mark, keys } = this.#step;
    if (mark === null) return;
    const nullsAreUnknown = keys.some((key) => key.nulls === 'unknown');
    const unknown = out.variable(nullsAreUnknown ? this.#meetsNull() : js`false`);
    this.#search(() => {
      const test = mark.test && this.#row.emit(mark.test);
      if (test?.isNull) out.emit(js`if (${test.isNull}) ${unknown} = true;`);
      out.emit(js`if (${test === null ? js`true` : isTrue(test)}) break;`);
    });
    const value = out.constant(js`${this.#at} >= 0`);
    const isNull = nullsAreUnknown || mark.test !== null ? out.constant(js`${unknown} && !${value}`) : null;
    this.#row.define(mark.column, { form: 'value', type: BOOL, isNull, value });
  }

  #meetsNull(): Code {
    const hasRows = this.#part((table) => table.rows > 0);
    return js`${this.#part((table) => table.hasNullKey)} || (${this.#keyIsNull ?? js`false`} && ${hasRows})`;
  }

  /** Opens a loop over the chain that can stop when the budget is spent. When `padded`, the row of NULLs comes last. */
  #openChain(suspension: Suspension, padded: boolean): number {
    const out = this.#out;
    const at = this.#at;
    const savedRow = js`resume[${this.#index * 2}]`;
    const savedMatch = js`resume[${this.#index * 2 + 1}]`;
    const nullRow = this.#part((table) => table.rows);
    const metMatch = out.variable(js`0`);
    if (padded) out.emit(js`if (${at} < 0) ${at} = ${nullRow};`);
    // What it cost to get back here is not charged, or the chain might never move on.
    out.emit(
      js`if (${savedRow} >= 0) { ${at} = ${savedRow}; ${metMatch} = ${savedMatch}; ${savedRow} = -1; budget = frame.budget; }`,
    );
    suspension.push(js`${savedRow} = ${at}; ${savedMatch} = ${metMatch};`);

    const following = this.#following();
    const advance = padded ? js`${at} === ${nullRow} ? -1 : ${following} < 0 ? ${nullRow} : ${following}` : following;
    out.emit(js`for (; ${at} >= 0; ${at} = ${advance}) {`);
    out.emit(js`if (--budget < 0) { ${joined(suspension, js` `)} frame.at = at; return; }`);
    if (padded) {
      out.block(js`if (${at} !== ${nullRow})`, () => {
        this.#requireMatch();
        out.emit(js`${metMatch} = 1;`);
      });
      out.emit(js`else if (${metMatch} === 1) break;`);
    } else {
      this.#requireMatch();
    }
    return 1;
  }
}

/** A value that needs a bigint rounds to no safe integer, so it falls outside every directly indexed table. */
function nearestNumber(out: Emitter, key: Operand): Code {
  if (key.form === 'lanes') return key.data;
  const { form, value } = asScalar(out, key);
  return form === 'number' ? value : js`Number(${value})`;
}
