import { layoutOf } from '../../../core/vectors/vector.ts';
import { overloadById } from '../../functions/registry.ts';
import type { AggregateSink, AggregateState } from '../pipeline.ts';
import type { Gathered } from '../runtime/collector.ts';
import { groupLayout } from '../runtime/group-table.ts';
import { anyOf, type Code, isSafe, joined, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import type { RowCompiler } from './expression.ts';
import { emitFindGroup } from './grouping.ts';
import { asScalar, asValue, isTrue, type Scalar } from './operand.ts';

/** One state of the current group. */
interface StateCells {
  readonly group: Code;
  /** Its `StateStore`. */
  readonly store: Code;
  readonly skipped: Code;
  readonly value: Code;
  /** Whether this is the first row that the state takes. */
  readonly isFirst: Code;
}

/** Adds the current row to its group. Returns how the keys of new groups are collected. */
export function emitAggregate(row: RowCompiler, sink: AggregateSink): (Gathered | null)[] {
  const { out } = row;
  const layout = groupLayout(sink);
  const cells = out.input('call', (frame) => frame.groups?.cells);
  const { group, collected } =
    sink.groups.length === 0 ? { group: js`0`, collected: [] } : emitFindGroup(row, sink, layout, cells);
  const base = out.constant(js`${group} * ${layout.width}`);
  const earlierRows = out.constant(js`${cells}[${base}]++`);
  sink.states.forEach((state, index) => {
    const skipped = js`${cells}[${base} + ${layout.states[index]}]`;
    emitState(row, state, {
      group,
      store: out.input('run', (frame) => frame.groups?.states[index]),
      skipped,
      value: js`${cells}[${base} + ${layout.states[index] + 1}]`,
      isFirst: js`${skipped} === ${earlierRows}`,
    });
  });
  return collected;
}

function emitState(row: RowCompiler, state: AggregateState, cells: StateCells): void {
  const { out } = row;
  const label = out.name();
  const skipIf = (condition: Code | null) =>
    condition && out.emit(js`if (${condition}) { ${cells.skipped}++; break ${label}; }`);
  out.block(js`${label}:`, () => {
    skipIf(state.filter && js`!${isTrue(row.emit(state.filter))}`);
    const args = state.args.map(row.emit);
    if (state.kind !== 'accumulator' || overloadById(state.overload).strict)
      skipIf(anyOf(args.map((arg) => arg.isNull)));
    if (state.kind === 'sum') emitSum(out, asScalar(out, args[0]), cells);
    if (state.kind === 'min' || state.kind === 'max') emitExtreme(out, state.kind, asScalar(out, args[0]), cells);
    if (state.kind === 'accumulator') {
      const values = [...args, ...state.orderBy.map((key) => row.emit(key.expr))].map((operand) =>
        asValue(out, operand),
      );
      out.emit(js`${cells.store}.of(${cells.group}).add(${joined(values)});`);
    }
  });
}

function emitSum(out: Emitter, addend: Scalar, { group, store, value: cell }: StateCells): void {
  const { value } = addend;
  const sum = out.constant(
    addend.form === 'exact' ? js`typeof ${value} === 'number' ? ${cell} + ${value} : NaN` : js`${cell} + ${value}`,
  );
  if (layoutOf(addend.type) === 'float') {
    out.emit(js`if (!(Math.abs(${sum}) < Infinity)) ${store}.checkOverflow(${cell}, ${value}); ${cell} = ${sum};`);
  } else {
    out.emit(
      js`if (${isSafe(sum)}) ${cell} = ${sum}; else { ${store}.carry(${group}, ${cell}, ${value}); ${cell} = 0; }`,
    );
  }
}

function emitExtreme(
  out: Emitter,
  kind: 'min' | 'max',
  candidate: Scalar,
  { group, store, value: cell, isFirst }: StateCells,
): void {
  const given = candidate.value;
  const value =
    candidate.form === 'exact'
      ? out.constant(js`typeof ${given} === 'number' ? ${given} : ${store}.offer(${group}, ${given})`)
      : given;
  // NaN is the greatest float.
  const beats =
    kind === 'min' ? js`${value} < ${cell} || ${cell} !== ${cell}` : js`${value} > ${cell} || ${value} !== ${value}`;
  out.emit(js`if (${beats} || ${isFirst}) ${cell} = ${value};`);
}
