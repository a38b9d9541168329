import { sameType } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { constant, isConstant, ONE_ROW, passThrough, project } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import type { Relation } from '../../plan/plan.ts';
import { unifyIn } from '../dialect/conversions.ts';
import { refused } from '../errors.ts';
import { bindSpreading } from '../expressions/rows.ts';
import { generateSets } from '../expressions/set-calls.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { toExactly } from '../typing/coercion.ts';
import { startOf } from '../typing/operand.ts';

export function bindValues({ rows, position }: Ast.Values, outer: Scope): BoundQuery {
  const scope = outer.nested().in('VALUES');
  const bound = rows.map((row) => bindSpreading(row, scope));
  checkRowLengths(bound, rows);
  const cells = bound[0].map((_, index) => {
    const { type, exprs } = unifyIn(
      scope.dialect,
      bound.map((row) => row[index]),
      'VALUES',
    );
    return exprs.map((expr) => toExactly({ expr, position }, type));
  });
  const { plan, columns } = planValues(
    cells,
    rows.length,
    cells.map((_, index) => `column${index + 1}`),
    scope,
  );
  return {
    plan,
    outputs: columns.map((expr, index) => ({
      name: expr.name,
      expr,
      origin: null,
      position: bound[0][index].position,
    })),
  };
}

export function checkRowLengths(bound: readonly (readonly unknown[])[], rows: Ast.Values['rows']): void {
  const odd = bound.findIndex((row) => row.length !== bound[0].length);
  if (odd >= 0) throw syntaxError('VALUES lists must all be the same length', startOf(rows[odd][0]));
}

/** `cells` lists the columns, each with expressions of exactly one type. */
export function planValues(
  cells: readonly (readonly Expr[])[],
  rowCount: number,
  names: readonly string[],
  scope: Scope,
): Relation {
  const sets = [...scope.level.sets.values()];
  if (sets.length > 0) {
    if (rowCount > 1) throw refused('set-returning functions are not allowed in VALUES');
    const outputs = cells.map(([expr], index) => scope.columns.bind(names[index], expr));
    return { plan: project(generateSets(ONE_ROW, sets), outputs), columns: outputs.map(({ column }) => column) };
  }
  const split = cells.map(splitCasts);
  const columns = split.map(({ inputs }, index) => scope.columns.create(names[index], inputs[0].type));
  const rows = Array.from({ length: rowCount }, (_, row) => split.map(({ inputs }) => inputs[row]));
  const outputs = split.map(({ finish }, index) => {
    const expr = finish(columns[index]);
    return expr === columns[index] ? passThrough(expr) : scope.columns.bind(names[index], expr);
  });
  const values = { kind: 'values', columns, rows } as const;
  const plain = outputs.every(({ column, expr }) => column === expr);
  return { plan: plain ? values : project(values, outputs), columns: outputs.map(({ column }) => column) };
}

/** A cast that every cell has is done once, over the column, so that a long list of timestamps stays data. */
function splitCasts(cells: readonly Expr[]): { inputs: readonly Expr[]; finish(column: Expr): Expr } {
  const model = cells.find((cell) => !isConstant(cell, null));
  if (model?.kind !== 'cast' || !cells.every((cell) => isConstant(cell, null) || isSameCast(cell, model))) {
    return { inputs: cells, finish: (column) => column };
  }
  const { inputs, finish } = splitCasts(
    cells.map((cell) => (cell.kind === 'cast' ? cell.input : constant(null, model.input.type))),
  );
  return { inputs, finish: (column) => ({ ...model, input: finish(column) }) };
}

function isSameCast(cell: Expr, model: ExprOf<'cast'>): boolean {
  return cell.kind === 'cast' && cell.explicit === model.explicit && sameType(cell.input.type, model.input.type);
}
