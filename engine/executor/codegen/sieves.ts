// A pipeline's first filters run before its loop, each as a small loop that thins out a list of rows. These have no
// branch to mispredict, and their text is the same in many queries, so that the JIT has usually compiled them already.
import { conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { JoinType } from '../../plan/plan.ts';
import { someExpr, volatilityOf } from '../../plan/walk-expr.ts';
import { exprsOfStep, type Pipeline, type Step, touchesConnection } from '../pipeline.ts';
import type { Frame } from '../runtime/frame.ts';
import type { KeySet } from '../runtime/key-set.ts';
import { type Code, js } from './code.ts';
import type { Hoister, RowCompiler } from './expression.ts';
import { asScalar, isTrue } from './operand.ts';
import { beginStage, finishStage, type Stage } from './stage.ts';

export type Sieve = Stage<void>;

/** The sieves, and the steps that are left for the loop. */
export function compileSieves(pipeline: Pipeline, sample: Frame, hoister: Hoister | null): [Sieve[], readonly Step[]] {
  const sieves: Sieve[] = [];
  const add = (keep: (row: RowCompiler) => Code) =>
    sieves.push(sieve(beginStage(pipeline.source, sample, hoister), keep));
  if (sample.dead !== null) add(({ out }) => js`${out.input('batch', (frame) => frame.dead)}[row] === 0`);

  let taken = 0;
  for (const step of pipeline.steps) {
    if (step.kind === 'count') add(({ out }) => out.constant(js`++frame.counts[${step.counter}] > 0`));
    else if (step.kind !== 'filter' || hasEffects(step.predicate)) break;
    else for (const term of conjuncts(step.predicate)) add((row) => isTrue(row.emit(term)));
    taken++;
  }
  const rest = pipeline.steps.slice(taken);
  for (const { table, key } of keysToSieve(pipeline, rest, sample)) add((row) => isInKeySet(row, key, table));
  return [sieves, rest];
}

function sieve(row: RowCompiler, emitTest: (row: RowCompiler) => Code): Sieve {
  const keep = emitTest(row);
  return finishStage(
    row.out,
    (statements) => js`const rows = frame.rows, end = frame.end;
    let kept = 0;
    for (let at = 0; at < end; at++) {
      const row = rows[at];
      ${statements}
      rows[kept] = row;
      kept += +(${keep});
    }
    frame.end = kept;`,
  );
}

function hasEffects(expr: Expr): boolean {
  return volatilityOf(expr) === 'volatile' || someExpr(expr, touchesConnection);
}

/** For these, a left row with no match has no effect. */
const NEEDS_MATCH: ReadonlySet<JoinType> = new Set(['inner', 'semi', 'right', 'rightSemi', 'rightAnti']);
/** For these, a left row has no effect but its output, so one that a later join would drop need not come at all. */
const ONLY_EMITS: ReadonlySet<JoinType> = new Set(['inner', 'semi', 'anti', 'left', 'mark']);

/** The input columns that can be tested against the keys of a join table before any join is probed. */
function keysToSieve({ source }: Pipeline, steps: readonly Step[], sample: Frame): { table: number; key: Expr }[] {
  const keys = [];
  let table = 0;
  for (const step of steps) {
    if (exprsOfStep(step).some(hasEffects)) break;
    if (step.kind !== 'probe') continue;
    const { keySet } = sample.tables[table];
    const key = keySet !== null && NEEDS_MATCH.has(step.type) ? step.keys[keySet.key].left : undefined;
    const form = sample.batch.vectors[source.findIndex((column) => column.id === key?.id)]?.form;
    if (key !== undefined && (form === 'int32' || form === 'float64')) keys.push({ table, key });
    if (!ONLY_EMITS.has(step.type)) break;
    table++;
  }
  return keys;
}

/** A NULL may pass, as the probe itself decides. */
function isInKeySet({ out, emit }: RowCompiler, key: Expr, table: number): Code {
  const part = (pick: (set: KeySet) => unknown) =>
    out.input('run', (frame) => pick(frame.tables[table].keySet as KeySet));
  const offset = out.constant(js`${asScalar(out, emit(key)).value} - ${part((set) => set.least)}`);
  const size = part((set) => set.size);
  const bit = out.constant(js`${offset} >= 0 && ${offset} < ${size} ? ${offset} | 0 : ${size}`);
  return js`(${part((set) => set.bits)}[${bit} >>> 5] >>> ${bit}) & 1`;
}
