/** Lakehouse functions that are other expressions under another name. */
import type { Dialect } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { builtinType } from '../../parser/grammar/types.ts';
import { decorationOf } from '../expressions/resolve-call.ts';

type Node = Ast.Expression;

/** Null leaves the call as it is. */
type Shorthand = (args: readonly Node[], call: Ast.FunctionCall, dialect: Dialect) => Node | null;

function text(value: string, position: number): Node {
  return { kind: 'string', value, position };
}

function isNull(operand: Node, negated: boolean): Node {
  return { kind: 'is', operand, test: 'null', negated, position: operand.position };
}

/** Conditions and results by turns, and then perhaps what holds otherwise. */
function choice(args: readonly Node[], position: number, operand: Node | null = null): Node {
  const branches = args.flatMap((when, index) =>
    index % 2 === 0 && index + 1 < args.length ? { when, result: args[index + 1] } : [],
  );
  return {
    kind: 'case',
    operand,
    nullsMatch: operand !== null,
    branches,
    otherwise: args.length % 2 === 1 ? args[args.length - 1] : null,
    position,
  };
}

function renamed(call: Ast.FunctionCall, name: string, args = call.args): Ast.FunctionCall {
  return { ...call, name: { ...call.name, name }, args };
}

function asString(operand: Node): Node {
  return { kind: 'cast', operand, type: builtinType('text', operand.position), position: operand.position };
}

const coalesce: Shorthand = (args, { position }) => (args.length === 2 ? { kind: 'coalesce', args, position } : null);

/** A unit is a bare word. */
const withUnit: Shorthand = ([unit, ...rest], call) =>
  rest.length === 2 && unit.kind === 'column' && unit.qualifiers.length === 0
    ? { ...call, args: [text(unit.name, unit.position), ...rest] }
    : null;

const SCALARS = new Map<string, Shorthand>([
  ['if', (args, { position }) => (args.length === 3 ? choice(args, position) : null)],
  ['multiif', (args, { position }) => (args.length >= 3 && args.length % 2 === 1 ? choice(args, position) : null)],
  ['nvl', coalesce],
  ['ifnull', coalesce],
  [
    'nvl2',
    ([value, ...rest], { position }) => (rest.length === 2 ? choice([isNull(value, true), ...rest], position) : null),
  ],
  ['isnull', (args) => (args.length === 1 ? isNull(args[0], false) : null)],
  ['isnotnull', (args) => (args.length === 1 ? isNull(args[0], true) : null)],
  ['decode', ([value, ...rest], { position }) => (rest.length >= 2 ? choice(rest, position, value) : null)],
  [
    'mod',
    ([left, right, extra], { position }, { name }) =>
      right && !extra && name === 'lakehouse' ? { kind: 'operator', name: '%', left, right, position } : null,
  ],
  ...['dateadd', 'date_add', 'timestampadd', 'datediff', 'date_diff', 'timestampdiff'].map(
    (name) => [name, withUnit] as const,
  ),
]);

const AGGREGATES = new Map<string, Shorthand>([
  ['std', (_, call) => renamed(call, 'stddev')],
  ['approx_count_distinct', (args, call) => (args.length === 1 ? { ...renamed(call, 'count'), distinct: true } : null)],
  [
    'count_if',
    (args, call) =>
      args.length === 1
        ? renamed(call, 'count', [
            choice([args[0], { kind: 'boolean', value: true, position: call.position }], call.position),
          ])
        : null,
  ],
  [
    'wm_concat',
    ([separator, value, extra], call) =>
      value && !extra ? renamed(call, 'string_agg', [asString(value), separator]) : null,
  ],
  [
    'group_concat',
    ([value, separator, extra], call) =>
      value && !extra ? renamed(call, 'string_agg', [asString(value), separator ?? text(',', call.position)]) : null,
  ],
]);

export function expandShorthand(call: Ast.FunctionCall, dialect: Dialect): Node | null {
  const { name, schema } = call.name;
  if (schema !== null || call.variadic || call.namedArgs.length > 0) return null;
  const expand = AGGREGATES.get(name) ?? (decorationOf(call) || call.over ? undefined : SCALARS.get(name));
  return expand?.(call.args, call, dialect) ?? null;
}
