import { BOOL } from '../../core/types/sql-type.ts';
import type { ColumnDefinition, ObjectId, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type * as Ast from '../parser/ast.ts';
import type { ColumnFactory } from '../plan/build.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Plan } from '../plan/plan.ts';
import { invalidReference } from './errors.ts';
import type { RowSource } from './queries/row-ids.ts';

/** The column of a table or view that a result column shows unchanged. */
export interface Origin {
  readonly table: ObjectId;
  readonly column: StoredColumnId;
}

export interface RangeColumn {
  readonly name: string;
  /** A `Column`, except for what USING merges. */
  readonly expr: Expr;
  readonly origin: Origin | null;
  /** Left out of `*`. */
  readonly hidden?: boolean;
}

/** One item of a FROM clause, as names see it. */
export interface Range {
  /** Null for a join with no alias. */
  readonly name: string | null;
  readonly columns: readonly RangeColumn[];
  /** The name in the catalog, even under an alias. */
  readonly relation?: { readonly schema: string; readonly name: string; readonly aliased: boolean };
  readonly table?: { readonly definition: TableDefinition; readonly rowId: Column | null };
  /** A subquery or a view. */
  readonly derived?: boolean;
  /** The tables behind a derived range that is to be locked. */
  readonly sources?: readonly RowSource[];
  /** A function that gives a plain value, which its name alone then stands for. */
  readonly scalar?: boolean;
  /** A join shows the columns of its sides as its own. Theirs then need a qualifier. */
  readonly qualifiedOnly?: boolean;
  /** Set on the left side of a RIGHT or FULL join while its right side is bound. */
  readonly unreachable?: boolean;
  /** Set once an outer join may fill the range with NULLs. */
  readonly presence?: Presence;
}

/** A plan, and the names for its columns. */
export interface Source {
  readonly plan: Plan;
  readonly ranges: readonly Range[];
}

/** Tells a row that an outer join made up from a real row of NULLs. Only a whole-row reference needs to. */
export class Presence {
  /** The side of the outer join. */
  readonly side: Plan;
  marker: Column | null = null;

  constructor(side: Plan) {
    this.side = side;
  }

  require(columns: ColumnFactory): Column {
    this.marker ??= columns.create('present', BOOL);
    return this.marker;
  }
}

export function visibleColumns(range: Range): RangeColumn[] {
  return range.columns.filter((column) => !column.hidden);
}

/** Gives the leading columns new names. `owner` is how the error names what has them. */
export function renamed<Named extends { readonly name: string; readonly hidden?: boolean }>(
  columns: readonly Named[],
  names: readonly Ast.Identifier[],
  owner: string,
  position?: number,
): readonly Named[] {
  if (names.length === 0) return columns;
  const available = columns.filter((column) => !column.hidden).length;
  if (names.length > available) {
    throw invalidReference(
      `${owner} has ${available} columns available but ${names.length} columns specified`,
      position,
    );
  }
  let next = 0;
  return columns.map((column) =>
    column.hidden || next >= names.length ? column : { ...column, name: names[next++].name },
  );
}

export function withAlias(range: Range, alias: Ast.Alias | null): Range {
  if (alias === null) return range;
  return {
    ...range,
    name: alias.name,
    columns: renamed(range.columns, alias.columns, `table "${alias.name}"`),
    relation: range.relation && { ...range.relation, aliased: true },
  };
}

export interface StoredRow {
  readonly schema?: TableDefinition['schema'];
  readonly name: string;
  readonly columns: readonly Pick<ColumnDefinition, 'id' | 'name' | 'type'>[];
}

/** A table's row as stored expressions see it: each column has its stored id. */
export function storedRow({ name, columns }: StoredRow): Range {
  return {
    name,
    columns: columns.map(({ id, name, type }) => ({ name, expr: { kind: 'column', id, name, type }, origin: null })),
  };
}
