/**
 * Writes a bound expression as PostgreSQL would write its own. The two differ where we compare `varchar` without a
 * cast, and where PostgreSQL has operators for mixed types that we serve by widening one side.
 */

import { arrayOf, isInteger, isReference, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import type { ObjectReference } from '../../../core/values.ts';
import { isLateLiteral } from '../../binder/typing/literals.ts';
import { lookUpReference } from '../../catalog/object-references.ts';
import { overloadName, overloadsNamed, tolerantId } from '../../functions/registry.ts';
import { LOOK_UP_OBJECTS } from '../../functions/system/objects.ts';
import { NEXTVAL_BY_ID } from '../../functions/system/sequences.ts';
import { cast, isConstant } from '../../plan/build.ts';
import type { Column, Expr, ExprOf } from '../../plan/expr.ts';
import { exprKey, inlineOperand, volatilityOf } from '../../plan/walk-expr.ts';
import { printCall } from './calls.ts';
import { asWritten, beforeFitting, type Printing, printConstant, typeText } from './constants.ts';
import { atom, commaList, type Printed, stringLiteral, Unprintable } from './layout.ts';

export interface ExprPrinting extends Printing {
  nameOf(column: Column): string;
}

/** As a default, where the cast to its target goes unsaid. */
export function printAssigned(expr: Expr, printing: ExprPrinting): Printed {
  if (expr.kind === 'cast' && !expr.explicit) return printAssigned(expr.input, printing);
  return printExpr(expr.kind === 'constant' ? beforeFitting(expr, printing.spellings) : expr, printing);
}

export function printExpr(expr: Expr, printing: ExprPrinting): Printed {
  const { layout, catalog } = printing;
  const print = (part: Expr) => printExpr(part, printing);
  switch (expr.kind) {
    case 'column':
      return atom(printing.nameOf(expr));
    case 'constant':
      return printConstant(expr, printing);
    case 'call':
      return printBoundCall(expr, printing);
    case 'cast':
      if (isLateLiteral(expr))
        return atom(`${stringLiteral(String(expr.input.value))}::${typeText(expr.type, catalog)}`);
      return layout.cast(print(expr.input), typeText(expr.type, catalog));
    case 'compare':
      return printComparison(expr, printing);
    case 'and':
    case 'or':
      return layout.logic(expr.kind, expr.terms.map(print));
    case 'not':
      return printNegation(expr.input, printing);
    case 'isNull':
      return layout.test(print(notRow(expr.input)), 'IS NULL');
    case 'case':
      return printCase(expr, printing);
    case 'coalesce':
      return atom(`COALESCE(${commaList(expr.terms.map(print))})`);
    case 'quantified':
      return layout.quantified(print(asText(expr.input)), expr.operator, expr.quantifier, print(asText(expr.array)));
    case 'let':
      if (volatilityOf(expr.value) === 'volatile') throw new Unprintable();
      return print(inlineOperand(expr.body, expr.value));
    default:
      throw new Unprintable();
  }
}

/** In SQL, IS NULL on a row asks about its fields. */
function notRow(expr: Expr): Expr {
  if (expr.type.kind === 'record') throw new Unprintable();
  return expr;
}

function asText(expr: Expr): Expr {
  const { type } = expr;
  if (type.kind === 'array') return type.element.kind === 'varchar' ? cast(expr, arrayOf(TEXT)) : expr;
  if (type.kind !== 'varchar') return expr;
  return expr.kind === 'cast' && !expr.explicit && expr.input.type.kind === 'text' ? expr.input : cast(expr, TEXT);
}

const MIXABLE = [
  ['int2', 'int4', 'int8'],
  ['float4', 'float8'],
  ['date', 'timestamp', 'timestamptz'],
];

function canMix(a: SqlType, b: SqlType): boolean {
  return MIXABLE.some((kinds) => kinds.includes(a.kind) && kinds.includes(b.kind));
}

/** Drops the widening of one operand where the other is of the wide type already. */
function mixedOperands(left: Expr, right: Expr, { spellings }: Printing): [Expr, Expr] {
  const narrow = (expr: Expr) => {
    const written = expr.kind === 'constant' ? asWritten(expr, spellings) : expr;
    const inner = written.kind === 'cast' && !written.explicit ? written.input : written;
    return inner.type.kind !== expr.type.kind && canMix(inner.type, expr.type) ? inner : expr;
  };
  return narrow(right) !== right ? [left, narrow(right)] : [narrow(left), right];
}

function printComparison({ operator, left, right }: ExprOf<'compare'>, printing: ExprPrinting): Printed {
  const { layout } = printing;
  const textual = (expr: Expr): Expr =>
    expr.kind === 'constant' && expr.type.kind === 'varchar' ? { ...expr, type: TEXT } : asText(expr);
  const [a, b] = mixedOperands(textual(left), textual(right), printing).map((side) => printExpr(side, printing));
  if (operator !== 'distinct' && operator !== 'notDistinct') return layout.operator(operator, a, b);
  if (isConstant(right, true) || isConstant(right, false)) {
    return layout.test(a, `IS ${operator === 'distinct' ? 'NOT ' : ''}${b.text.toUpperCase()}`);
  }
  const distinct = layout.operator('IS DISTINCT FROM', a, b);
  return operator === 'distinct' ? distinct : layout.logic('not', [distinct]);
}

function printNegation(input: Expr, printing: ExprPrinting): Printed {
  const { layout } = printing;
  if (input.kind === 'isNull') return layout.test(printExpr(notRow(input.input), printing), 'IS NOT NULL');
  if (input.kind !== 'call' || !overloadName(input.overload).startsWith('~~')) {
    return layout.logic('not', [printExpr(input, printing)]);
  }
  const [text, pattern] = input.args.map((arg) => printExpr(arg, printing));
  return layout.operator(`!${overloadName(input.overload)}`, text, pattern);
}

function printCase({ branches, otherwise }: ExprOf<'case'>, printing: ExprPrinting): Printed {
  const print = (part: Expr) => printExpr(part, printing);
  const [{ when, result }] = branches;
  const isNullIf =
    branches.length === 1 && isConstant(result, null) && when.kind === 'compare' && when.operator === '=';
  if (isNullIf && exprKey(when.left) === exprKey(otherwise))
    return atom(`NULLIF(${commaList([otherwise, when.right].map(print))})`);
  return printing.layout.caseOf(null, () => ({
    branches: branches.map((branch) => [print(branch.when), print(branch.result)] as const),
    otherwise: print(otherwise),
  }));
}

function printBoundCall(expr: ExprOf<'call'>, printing: ExprPrinting): Printed {
  const { overload, args } = expr;
  const { catalog, layout, spellings } = printing;
  const [first] = args;
  if (overload === LOOK_UP_OBJECTS) return printReference(first, printing);
  if (overload === NEXTVAL_BY_ID && first.kind === 'constant' && typeof first.value === 'number') {
    const [id, name] = lookUpReference(catalog, 'regclass', [first.value, null]);
    return atom(`nextval(${stringLiteral(name ?? String(id))}::regclass)`);
  }
  const name = overloadName(overload);
  if (overload === tolerantId(overload.slice(0, -1))) throw new Unprintable();
  if (!/^\w/.test(name)) return printOperation(name, args, printing);
  const printed = args.map((arg) => printExpr(arg, printing));
  if (name === 'array_of' && args.length > 0) return atom(`ARRAY[${commaList(printed)}]`);
  if (name === 'greatest' || name === 'least') return atom(`${name.toUpperCase()}(${commaList(printed)})`);
  if (name === 'extract_whole') return printCall({ schema: 'pg_catalog', name: 'extract' }, printed, catalog, layout);
  if (name === 'array_subscript') {
    const [array, ...subscripts] = printed.map(({ text }) => text);
    return atom(`${first.kind === 'column' ? array : `(${array})`}[${subscripts.join('][')}]`);
  }
  const means = (spelling: { name: string }) => overloadsNamed(spelling.name).some(({ id }) => id === overload);
  const spelling = [...spellings.calls, { schema: null, name }].find(means);
  if (!spelling) throw new Unprintable();
  return printCall(spelling, printed, catalog, layout);
}

function printOperation(symbol: string, args: readonly Expr[], printing: ExprPrinting): Printed {
  const [first, second] = args;
  if (args.length === 1) return printing.layout.operator(symbol, null, printExpr(first, printing));
  const isMixable = '+-*/'.includes(symbol) && (isInteger(first.type) || first.type.kind === 'float8');
  const [left, right] = (isMixable ? mixedOperands(first, second, printing) : args).map((arg) =>
    printExpr(arg, printing),
  );
  return printing.layout.operator(symbol, left, right);
}

function printReference(input: Expr, printing: ExprPrinting): Printed {
  if (input.kind !== 'constant' || !isReference(input.type)) return printExpr(input, printing);
  const [id, name] = input.value as ObjectReference;
  return atom(`${stringLiteral(name ?? String(id))}::${input.type.kind}`);
}
