import { isInteger } from '../../../core/types/sql-type.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import type { AggregateSink } from '../pipeline.ts';
import type { Gathered } from '../runtime/collector.ts';
import { BLOCK_BITS, firstSlot, type GroupLayout } from '../runtime/group-table.ts';
import { combineHash, hashLanes, NULL_HASH } from '../runtime/hashing.ts';
import { type Code, joined, js } from './code.ts';
import { emitCollect } from './collect.ts';
import type { Emitter } from './emitter.ts';
import type { RowCompiler } from './expression.ts';
import { emitHash, emitKey, type Key } from './hash.ts';
import { asLanes, asScalar } from './operand.ts';
import type { StoredColumn } from './row.ts';

/** How one key is tested against, and written to, the cells that start at `cell`. */
interface KeyCells {
  test(cell: Code): Code;
  store(cell: Code): Code;
}

/** The most combinations of dictionary entries whose groups are remembered. */
const REMEMBERED_GROUPS = 1 << 14;

/** No integer has a fraction, so this stands for NULL: in the first lane, and for a float in the second too. */
const NULL_LANE = 0.5;

/** Finds or adds the current row's group. The keys of a new group go to the collector, as they were first met. */
export function emitFindGroup(
  row: RowCompiler,
  sink: AggregateSink,
  layout: GroupLayout,
  cells: Code,
): { group: Code; collected: (Gathered | null)[] } {
  const { out } = row;
  const group = out.variable(js`-1`);
  const columns = sink.groups.map((column) => row.stored(column));
  if (!columns.every((column): column is StoredColumn => column?.isDictionary === true)) {
    return { group, collected: emitLookup(row, sink, layout, cells, group) };
  }

  // Rows with the same dictionary entries are in the same group, which spares them the hashing.
  const known = out.input('batch', (frame) => {
    const combinations = columns.reduce((product, column) => product * column.entriesOf(frame), 1);
    return new Int32Array(combinations <= REMEMBERED_GROUPS ? combinations : 0);
  });
  const combination = out.variable(js`-1`);
  const numbering = columns.reduce((code, column) => js`(${code} * ${column.entries()} + ${column.entry()})`, js`0`);
  out.emit(js`if (${known}.length > 0) { ${combination} = ${numbering}; ${group} = ${known}[${combination}] - 1; }`);
  out.emit(js`if (${group} < 0) {`);
  const collected = emitLookup(row, sink, layout, cells, group);
  out.emit(js`if (${combination} >= 0) ${known}[${combination}] = ${group} + 1; }`);
  return { group, collected };
}

function emitLookup(
  row: RowCompiler,
  sink: AggregateSink,
  layout: GroupLayout,
  cells: Code,
  group: Code,
): (Gathered | null)[] {
  const { out } = row;
  const table = out.input('run', (frame) => frame.groups);
  const slots = out.input('call', (frame) => frame.groups?.slots);
  const mask = out.input('call', (frame) => (frame.groups?.slots.length ?? 0) / 2 - 1);
  const keys = sink.groups.map((column) => emitKey(out, row.emit(column)));
  const hash = emitLocalHash(out, keys);
  if (sink.partitioned)
    out.emit(
      js`if (((${hash} >>> ${BLOCK_BITS}) & 0xfff) % ${table}.partition.count !== ${table}.partition.index) continue;`,
    );
  const parts = keys.map((key) => keyCells(out, key, cells, table));
  const cellOf = (index: number) => js`${group} * ${layout.width} + ${layout.keys[index]}`;

  const slot = out.variable(js`${out.pass(firstSlot)}(${hash}, ${mask})`);
  const isSame = joined(
    [js`${slots}[${slot} * 2] === ${hash}`, ...parts.map((part, index) => part.test(cellOf(index)))],
    js` && `,
  );
  out.emit(
    js`while ((${group} = ${slots}[${slot} * 2 + 1] - 1) >= 0 && !(${isSame})) ${slot} = (${slot} + 1) & ${mask};`,
  );
  out.emit(js`if (${group} < 0) {`);
  out.emit(js`${group} = ${table}.count++; ${slots}[${slot} * 2] = ${hash}; ${slots}[${slot} * 2 + 1] = ${group} + 1;`);
  // With no rows and no budget left, the loop returns before it can add another group.
  out.emit(js`if (${table}.count === ${table}.capacity) end = budget = 0;`);
  for (const [index, part] of parts.entries()) out.emit(part.store(cellOf(index)));
  const collected = emitCollect(
    out,
    sink.groups.map((column, index) => row.stored(column) ?? keys[index].operand),
  );
  out.emit(js`}`);
  return collected;
}

/** Integers that differ only in their lowest bits get neighbouring slots, so that keys in sequence rarely miss the cache. */
function emitLocalHash(out: Emitter, keys: readonly Key[]): Code {
  const { operand } = keys[0];
  if (keys.length > 1 || !isInteger(operand.type)) return emitHash(out, keys);
  const { data, rest } = asLanes(out, operand);
  const block = js`${out.pass(combineHash)}(0, ${out.pass(hashLanes)}(${data} / ${2 ** BLOCK_BITS}, ${rest}))`;
  const hash = js`(${block} & ${-(2 ** BLOCK_BITS)}) | (${data} & ${2 ** BLOCK_BITS - 1})`;
  return out.constant(operand.isNull === null ? hash : js`${operand.isNull} ? ${NULL_HASH} : ${hash}`);
}

function keyCells(out: Emitter, { operand, span }: Key, cells: Code, table: Code): KeyCells {
  const orIfNull = (fallback: number, value: Code) =>
    out.constant(operand.isNull === null ? value : js`${operand.isNull} ? ${fallback} : ${value}`);
  if (span !== null) {
    const args = js`${span.bytes}, ${orIfNull(-1, span.start)}, ${span.end}`;
    return {
      test: (cell) => js`${table}.holdsSpan(${cell}, ${args})`,
      store: (cell) => js`${table}.storeSpan(${cell}, ${args});`,
    };
  }
  const [first, second] = lanesOf(out, operand, table);
  const secondIfNull = layoutOf(operand.type) === 'float' ? NULL_LANE : 0;
  const lanes = [orIfNull(NULL_LANE, first), ...(second === undefined ? [] : [orIfNull(secondIfNull, second)])];
  return {
    test: (cell) =>
      joined(
        lanes.map((lane, index) => js`${cells}[${cell} + ${index}] === ${lane}`),
        js` && `,
      ),
    store: (cell) =>
      joined(
        lanes.map((lane, index) => js`${cells}[${cell} + ${index}] = ${lane};`),
        js` `,
      ),
  };
}

/** A safe integer needs only its first lane: no wider value has the same one. */
function lanesOf(out: Emitter, operand: Key['operand'], table: Code): Code[] {
  if (operand.form === 'lanes') return [operand.data, operand.rest];
  const { form, value } = asScalar(out, operand);
  if (layoutOf(operand.type) === 'float')
    return [js`(${value} === ${value} ? ${value} : 0)`, js`(${value} === ${value} ? 0 : 1)`];
  return form === 'exact' ? [js`${table}.dataLane(${value})`, js`${table}.restLane(${value})`] : [js`+${value}`];
}
