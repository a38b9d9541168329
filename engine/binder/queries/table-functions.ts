import { notSupported } from '../../../core/errors.ts';
import { INT8 } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { ONE_ROW, project } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { arrayFrom } from '../expressions/arrays.ts';
import { finishCall } from '../expressions/calls.ts';
import { fieldsOf } from '../expressions/records.ts';
import { bindArguments, resolveCall } from '../expressions/resolve-call.ts';
import { setColumns, unnestCall } from '../expressions/set-calls.ts';
import type { SetCall } from '../level.ts';
import { withAlias } from '../range.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { columnName } from './column-names.ts';
import type { Leaf } from './relations.ts';

type Item = { readonly name: string; readonly scalar: boolean } & (
  | { readonly set: SetCall }
  | { readonly value: Expr }
);

export function bindFunctionTable(node: Ast.FunctionTable, scope: Scope): Leaf {
  const { alias, withOrdinality, position } = node;
  if (node.functions.some(({ columns }) => columns.length > 0))
    throw notSupported('a column definition list', { position });
  const items = node.functions.flatMap(({ call }) => spreadUnnest(call)).map((call) => bindItem(call, scope));
  const { plan, columns } = planItems(items, withOrdinality, scope);

  // The alias of a function that gives plain values also names its column.
  const [{ name }] = items;
  const scalar = items.length === 1 && items[0].scalar;
  const named = columns.map((expr, index) => ({
    name: scalar && alias && index === 0 ? alias.name : expr.name,
    expr,
    origin: null,
  }));
  return { plan, range: withAlias({ name, columns: named, scalar: scalar && !withOrdinality }, alias) };
}

/** `unnest(a, b)` means `ROWS FROM (unnest(a), unnest(b))`. */
function spreadUnnest(node: Ast.Expression): Ast.Expression[] {
  if (node.kind !== 'call' || node.name.name !== 'unnest' || node.args.length < 2) return [node];
  return node.args.map((arg) => ({ ...node, args: [arg] }));
}

function bindItem(node: Ast.Expression, scope: Scope): Item {
  const plain = (value: Expr) => ({ name: columnName(node, value), scalar: value.type.kind !== 'record', value });
  if (node.kind !== 'call') return plain(settle(scope.bind(node)));
  const operands = bindArguments(node, scope);
  const resolved = resolveCall(node, operands, scope);
  if (resolved?.overload.kind !== 'set') return plain(finishCall(node, operands, resolved, scope));
  const { name } = node.name;
  const columns = setColumns(name, resolved.type, scope.columns);
  return {
    name,
    scalar: resolved.type.kind !== 'record',
    set: { overload: resolved.id, args: resolved.args, columns },
  };
}

function planItems(items: readonly Item[], withOrdinality: boolean, scope: Scope): { plan: Plan; columns: Column[] } {
  const [first] = items;
  if (items.length === 1 && !withOrdinality && 'value' in first) {
    const fields = first.scalar ? [{ name: first.name, expr: first.value }] : fieldsOf(first.value);
    const outputs = fields.map(({ name, expr }) => scope.columns.bind(name, expr));
    return { plan: project(ONE_ROW, outputs), columns: outputs.map(({ column }) => column) };
  }
  const calls = items.map((item) => ('set' in item ? item.set : setOfOne(item.name, item.value, scope)));
  const ordinality = withOrdinality ? scope.columns.create('ordinality', INT8) : null;
  const columns = [...calls.flatMap((call) => call.columns), ...(ordinality ? [ordinality] : [])];
  return { plan: { kind: 'generate', input: ONE_ROW, calls, ordinality }, columns };
}

function setOfOne(name: string, value: Expr, scope: Scope): SetCall {
  if (value.type.kind === 'array')
    throw notSupported('a function that returns an array in ROWS FROM or WITH ORDINALITY');
  return unnestCall(name, arrayFrom([value], value.type), scope.columns);
}
