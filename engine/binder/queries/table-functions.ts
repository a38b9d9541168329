import type { SqlError } from '../../../core/errors.ts';
import { INT8, type SqlType } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { ONE_ROW, project, TRUE } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { typeMismatch } from '../errors.ts';
import { arrayFrom } from '../expressions/arrays.ts';
import { finishCall } from '../expressions/calls.ts';
import { type Field, fieldsOf, recordOf } from '../expressions/records.ts';
import { bindArguments, type ResolvedCall, resolveCall } from '../expressions/resolve-call.ts';
import { givesPlainValues, setColumns, unnestCall } from '../expressions/set-calls.ts';
import type { SetCall } from '../level.ts';
import { bindNestedForm } from '../nested/forms.ts';
import { withNames } from '../nested/generators.ts';
import { withAlias } from '../range.ts';
import { resolveType } from '../resolve-type.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { sameKind } from '../typing/kinds.ts';
import { columnName } from './column-names.ts';
import type { Leaf } from './relations.ts';

type FunctionNode = Ast.FunctionTable['functions'][number];

type Item = {
  readonly name: string;
  /** Whether it gives plain values, which the name of the range then stands for. */
  readonly scalar: boolean;
  /** Whether it has no name for its column, which then takes the alias. */
  readonly unnamed: boolean;
} & ({ readonly set: SetCall } | { readonly fields: readonly Field[] });

export function bindFunctionTable(table: Ast.FunctionTable, scope: Scope): Leaf {
  const { functions, alias, withOrdinality, view } = table;
  const items = functions.flatMap(spreadUnnest).map((node) => bindItem(node, scope));
  const { plan, columns } = planItems(items, withOrdinality, scope);
  const [first] = items;
  const alone = items.length === 1;
  const named = columns.map((expr, index) => ({
    name: alias && alone && first.unnamed && index === 0 ? alias.name : expr.name,
    expr,
    origin: null,
  }));
  if (view) {
    const range = { name: alias?.name ?? null, columns: withNames(named, view.columns) };
    return { plan: view.outer ? withAtLeastOneRow(plan, scope) : plan, range };
  }
  const scalar = alone && first.scalar && !withOrdinality;
  return { plan, range: withAlias({ name: first.name, columns: named, scalar }, alias) };
}

/** `unnest(a, b)` means `ROWS FROM (unnest(a), unnest(b))`. */
function spreadUnnest(node: FunctionNode): FunctionNode[] {
  const { call } = node;
  if (call.kind !== 'call' || call.name.name !== 'unnest' || call.args.length < 2) return [node];
  return call.args.map((arg) => ({ ...node, call: { ...call, args: [arg] } }));
}

function bindItem({ call, columns }: FunctionNode, scope: Scope): Item {
  const plain = (value: Expr): Item => {
    if (columns.length > 0) throw needlessDefinitions(columns);
    const name = columnName(call, value);
    const scalar = value.type.kind !== 'record';
    return { name, scalar, unnamed: scalar, fields: scalar ? [{ name, expr: value }] : fieldsOf(value) };
  };
  if (call.kind !== 'call') return plain(settle(scope.bind(call)));
  const nested = bindNestedForm(call, scope);
  if (nested) return plain(nested);
  const operands = bindArguments(call, scope);
  const resolved = resolveCall(call, operands, scope);
  if (resolved?.overload.kind !== 'set') return plain(finishCall(call, operands, resolved, scope));
  const { name } = call.name;
  const type = definedType(resolved, columns, call.position, scope);
  const set = { overload: resolved.id, args: resolved.args, columns: setColumns(name, type, scope.columns) };
  return { name, scalar: givesPlainValues(resolved), unnamed: type.kind !== 'record', set };
}

/** Applies `AS t(a int, b text)`, which a function needs when it gives records and does not say of what. */
function definedType(
  { type, overload }: ResolvedCall,
  definitions: FunctionNode['columns'],
  position: number,
  scope: Scope,
): SqlType {
  if (definitions.length === 0) {
    if (type.kind !== 'record' || type.fields.length > 0) return type;
    throw syntaxError('a column definition list is required for functions returning "record"', position);
  }
  const fields = definitions.map((column) => ({
    name: column.name.name,
    type: resolveType(column.type, scope.catalog),
  }));
  if (type.kind !== 'record' || (type.fields.length > 0 && typeof overload.returns !== 'string'))
    throw needlessDefinitions(definitions);
  if (type.fields.length === 0) return { kind: 'record', fields };
  if (sameKind(type, { kind: 'record', fields }))
    return { ...type, fields: type.fields.map((field, index) => ({ ...field, name: fields[index].name })) };
  throw typeMismatch('function return row and query-specified return row do not match');
}

function needlessDefinitions([first]: FunctionNode['columns']): SqlError {
  return syntaxError('a column definition list is only allowed for functions returning "record"', first.name.position);
}

function planItems(items: readonly Item[], withOrdinality: boolean, scope: Scope): { plan: Plan; columns: Column[] } {
  const [first] = items;
  if (items.length === 1 && !withOrdinality && 'fields' in first) {
    const outputs = first.fields.map(({ name, expr }) => scope.columns.bind(name, expr));
    return { plan: project(ONE_ROW, outputs), columns: outputs.map(({ column }) => column) };
  }
  const calls = items.map((item) => ('set' in item ? item.set : setOfOne(item.fields, scope)));
  const ordinality = withOrdinality ? scope.columns.create('ordinality', INT8) : null;
  const columns = [...calls.flatMap((call) => call.columns), ...(ordinality ? [ordinality] : [])];
  return { plan: { kind: 'generate', input: ONE_ROW, calls, ordinality }, columns };
}

/** Calls side by side are padded to the longest, so one that gives one row does the work of an outer join. */
function withAtLeastOneRow(plan: Plan, scope: Scope): Plan {
  if (plan.kind !== 'generate') return plan;
  return { ...plan, calls: [...plan.calls, unnestCall('one', arrayFrom([TRUE], TRUE.type), scope.columns)] };
}

function setOfOne(fields: readonly Field[], scope: Scope): SetCall {
  const row = recordOf(fields);
  return unnestCall('row', arrayFrom([row], row.type), scope.columns);
}
