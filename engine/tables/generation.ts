import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { evolveFunction } from '../../core/types/nested/evolve.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { fixedScale } from '../../core/types/sql-type.ts';
import { vectorOf } from '../../core/vectors/builder.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { concat, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../core/vectors/vector.ts';
import type { Generation, StoredColumnId } from '../catalog/definitions.ts';
import { evaluateBatch } from '../executor/evaluate.ts';
import type { EvaluationContext } from '../executor/runtime/frame.ts';
import type { CallSettings } from '../functions/declaration.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { someExpr } from '../plan/walk-expr.ts';

/** An index's expressions are immutable, so no setting can matter to them. A generated column has its own zone. */
export const FIXED_SETTINGS: CallSettings = {
  timeZone: 'UTC',
  extraFloatDigits: 1,
  intervalStyle: 'postgres',
  transactionTime: 0,
  statementTime: 0,
};

/** Computes one expression over a table's stored columns. */
export class RowFunction {
  /** What it reads. The methods take batches of these. */
  readonly columns: readonly StoredColumnId[];
  readonly inputs: readonly Column[];
  readonly type: SqlType;
  readonly #exprs: readonly Expr[];
  readonly #context: EvaluationContext;

  constructor(expr: Expr, timeZone = FIXED_SETTINGS.timeZone) {
    const inputs = new Map<StoredColumnId, Column>();
    someExpr(expr, (part) => {
      if (part.kind === 'column') inputs.set(part.id, part);
      return false;
    });
    this.columns = [...inputs.keys()];
    this.inputs = [...inputs.values()];
    this.type = expr.type;
    this.#exprs = [expr];
    this.#context = { settings: { ...FIXED_SETTINGS, timeZone } };
  }

  compute(batch: Batch): Vector {
    if (this.#exprs[0].kind === 'column') return batch.vectors[0];
    return evaluateBatch(this.#exprs, this.inputs, batch, this.#context).vectors[0];
  }

  /** Gives NULL where the expression fails. It is for stored rows, of which only dead ones can make it fail. */
  computeOrNull(batch: Batch): Vector {
    try {
      return this.compute(batch);
    } catch (error) {
      if (!(error instanceof SqlError) || error.code === SqlState.OutOfMemory) throw error;
      if (batch.length <= 1) return vectorOf(this.type, [null]);
      const middle = batch.length >> 1;
      const halves = [sliceBatch(batch, 0, middle), sliceBatch(batch, middle, batch.length)];
      return concat(
        halves.map((half) => this.computeOrNull(half)),
        this.type,
      );
    }
  }
}

const generators = new WeakMap<Generation, RowFunction>();

export function generatorOf(generated: Generation): RowFunction {
  const generator = generators.get(generated) ?? new RowFunction(generated.expr, generated.timeZone);
  generators.set(generated, generator);
  return generator;
}

/** Values that were stored under an earlier type of their column. */
export function evolved(vector: Vector, stored: SqlType, current: SqlType): Vector {
  if (vector.form === 'int32' && current.kind === 'int8') {
    return { ...vector, form: 'float64', data: new Float64Array(vector.data.subarray(0, vector.length)) };
  }
  const isSameNumber =
    ['int2', 'int4', 'float8'].includes(current.kind) ||
    (current.kind === 'numeric' && fixedScale(stored) === fixedScale(current));
  if (isSameNumber) return vector;
  const read = readerOf(vector, stored);
  const evolve = evolveFunction(stored, current, FIXED_SETTINGS);
  return vectorOf(
    current,
    Array.from({ length: vector.length }, (_, row) => evolve(read(row))),
  );
}
