import { unreachable } from '../../core/errors.ts';
import { overloadName } from '../functions/registry.ts';
import { compare } from '../plan/build.ts';
import type { Column, Expr, OverloadId } from '../plan/expr.ts';
import type { Access, AggregateCall, Binding, Join, Plan, Scan, SortKey } from '../plan/plan.ts';
import { leavesOf } from '../search/text/lookup.ts';
import { expressionText } from './expression-text.ts';

/** What EXPLAIN says of one node, in whatever format. */
export interface Description {
  readonly operator: string;
  /** What it works on, or what kind it is. */
  readonly subject?: string;
  /** Those that are null or empty are not shown. */
  readonly details: Readonly<Record<string, string | readonly string[] | null>>;
}

export class Describer {
  readonly #nameOf: (column: Column) => string;

  constructor(nameOf: (column: Column) => string) {
    this.#nameOf = nameOf;
  }

  describe(plan: Plan): Description {
    switch (plan.kind) {
      case 'scan':
        return this.#scan(plan);
      case 'systemScan':
        return { operator: 'SystemScan', subject: plan.relation, details: { columns: this.#defined(plan.columns) } };
      case 'values':
        return { operator: 'Values', details: { columns: plan.columns.map(this.#nameOf) } };
      case 'filter':
        return { operator: 'Filter', subject: this.#text(plan.predicate), details: {} };
      case 'project':
        return { operator: 'Project', subject: this.#bindings(plan.outputs).join(', '), details: {} };
      case 'join':
        return this.#join(plan);
      case 'aggregate':
        return {
          operator: plan.groups.length > 0 ? 'HashAggregate' : 'Aggregate',
          details: { groups: this.#bindings(plan.groups), calls: plan.calls.map((call) => this.#aggregateCall(call)) },
        };
      case 'sort':
        return {
          operator: plan.top ? 'TopK' : 'Sort',
          details: { keys: this.#sortKeys(plan.keys), top: this.#optional(plan.top) },
        };
      case 'limit':
        return {
          operator: 'Limit',
          details: { count: this.#optional(plan.count), offset: this.#optional(plan.offset) },
        };
      case 'window':
        return {
          operator: 'Window',
          details: {
            partition: plan.partitionBy.map((expr) => this.#text(expr)),
            order: this.#sortKeys(plan.orderBy),
            calls: plan.calls.map((call) => this.#named(this.#call(call), call.column)),
          },
        };
      case 'generate':
        return { operator: 'Generate', subject: plan.calls.map((call) => this.#call(call)).join(', '), details: {} };
      case 'unionAll':
        return { operator: 'UnionAll', details: { columns: plan.columns.map(this.#nameOf) } };
      case 'with':
        return { operator: 'With', subject: `cte${plan.cte}`, details: {} };
      case 'recursive':
        return {
          operator: plan.distinct ? 'RecursiveUnion' : 'RecursiveUnionAll',
          subject: `cte${plan.cte}`,
          details: {},
        };
      case 'cteScan':
        return { operator: 'CteScan', subject: `cte${plan.cte}`, details: { columns: this.#defined(plan.columns) } };
      case 'modify':
        return { operator: 'TableModify', subject: plan.table.name, details: { action: plan.action.kind } };
      default:
        return unreachable(plan);
    }
  }

  #scan({ table, columns, bounds, access, ranking, order }: Scan): Description {
    const storedName = (id: number) => table.columns.find((column) => column.id === id)?.name;
    return {
      operator: 'TableScan',
      subject: table.name,
      details: {
        columns: this.#defined(columns),
        bounds: bounds.map(
          ({ stored, field, operator, value, isList }) =>
            `${field?.name ?? storedName(stored)} ${operator} ${isList ? 'ANY ' : ''}${this.#text(value)}`,
        ),
        index: access && indexNames(access),
        first_by: order ? `${storedName(order.stored)}${order.descending ? ' DESC' : ''}` : null,
        vector_index: ranking?.index.kind === 'vector' ? ranking.index.name : null,
        vector_index_search_type: ranking?.index.kind === 'vector' ? 'ann' : null,
        top_scores: ranking?.index.kind === 'inverted' ? ranking.index.name : null,
        token_counts: access?.probe.kind === 'tokenCounts' ? this.#text(access.args[0]) : null,
      },
    };
  }

  #join({ type, keys, condition, mark, lateral }: Join): Description {
    return {
      operator: lateral ? 'LateralJoin' : keys.length > 0 ? 'HashJoin' : 'NestedLoopJoin',
      subject: type.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`),
      details: {
        keys: keys.map(({ left, right, nulls }) =>
          this.#text(compare(nulls === 'match' ? 'notDistinct' : '=', left, right)),
        ),
        condition: this.#optional(condition),
        mark: mark && this.#nameOf(mark.column),
        test: this.#optional(mark?.test ?? null),
      },
    };
  }

  #aggregateCall({ overload, args, distinct, orderBy, filter, column }: AggregateCall): string {
    const operands = args.map((arg) => this.#text(arg)).join(', ') || '*';
    const order = orderBy.length > 0 ? ` ORDER BY ${this.#sortKeys(orderBy).join(', ')}` : '';
    const call = `${overloadName(overload)}(${distinct ? 'DISTINCT ' : ''}${operands}${order})`;
    return this.#named(filter ? `${call} FILTER (WHERE ${this.#text(filter)})` : call, column);
  }

  #call({ overload, args }: { readonly overload: OverloadId; readonly args: readonly Expr[] }): string {
    return `${overloadName(overload)}(${args.map((arg) => this.#text(arg)).join(', ')})`;
  }

  #sortKeys(keys: readonly SortKey[]): string[] {
    return keys.map(({ expr, descending, nullsFirst }) => {
      const nulls = nullsFirst === descending ? '' : ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
      return `${this.#text(expr)}${descending ? ' DESC' : ''}${nulls}`;
    });
  }

  #bindings(bindings: readonly Binding[]): string[] {
    return bindings.map(({ column, expr }) => this.#named(this.#text(expr), column));
  }

  #named(text: string, column: Column): string {
    const name = this.#nameOf(column);
    return name === text ? text : `${text} AS ${name}`;
  }

  #defined(columns: readonly { readonly column: Column }[]): string[] {
    return columns.map(({ column }) => this.#nameOf(column));
  }

  #optional(expr: Expr | null): string | null {
    return expr && this.#text(expr);
  }

  #text(expr: Expr): string {
    return expressionText(expr, this.#nameOf);
  }
}

function indexNames({ index, probe }: Access<Expr>): string | string[] {
  const names = probe.kind === 'lookup' ? leavesOf(probe.lookup).map((leaf) => leaf.index.definition.name) : [];
  return new Set(names).size > 1 ? [...new Set(names)] : index.name;
}
