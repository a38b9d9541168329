import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { ObjectId, Properties, SearchIndexDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { columnNamed } from '../../catalog/lookup.ts';
import { invalidParameter } from '../../functions/errors.ts';
import type * as Ast from '../../parser/ast.ts';
import { indexAnalysisOf } from '../../search/text/analysis.ts';
import { gramSizeOf } from '../../search/text/part-index.ts';
import { type DistanceFunction, graphShapeOf } from '../../search/vector/shape.ts';
import { executing } from '../../session/execution.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockTable } from '../locking.ts';
import { candidateNames, claimFreeName, claimName } from './naming.ts';

type Request = Pick<SearchIndexDefinition, 'kind' | 'properties' | 'comment'> & {
  /** Null to have one made up. */
  readonly name: string | null;
  readonly column: string;
  readonly ifNotExists: boolean;
};

const READERS = { vector: graphShapeOf, inverted: indexAnalysisOf, bloom: gramSizeOf };

/** Throws if the properties, or a column of `type`, will not do for this kind of index. */
export function checkSearchIndex({ kind, properties }: Pick<Request, 'kind' | 'properties'>, type: SqlType): void {
  READERS[kind](properties, type);
}

export async function createSearchIndex(context: StatementContext, statement: Ast.CreateSearchIndex): Promise<void> {
  const table = await lockTable(context, statement.table, 'share row exclusive');
  await addSearchIndex(context, table.id, statement.index, statement.ifNotExists);
}

export function addSearchIndex(
  context: StatementContext,
  table: ObjectId,
  { name, method, column, comment, properties }: Ast.SearchIndex,
  ifNotExists = false,
): Promise<void> {
  return add(context, context.catalog.table(table), {
    kind: method === 'bloomfilter' ? 'bloom' : method,
    name: name.name,
    column: column.name,
    comment: comment ?? undefined,
    properties: properties.map((option) => [option.name, option.value ?? 'true']),
    ifNotExists,
  });
}

/** The rows already there are covered in the background after the commit, so no writer waits for that. */
async function add(context: StatementContext, before: TableDefinition, request: Request): Promise<void> {
  const { kind, name: given, properties, comment } = request;
  const column = columnNamed(before, request.column);
  checkSearchIndex(request, column.type);
  if (given && !(await claimName(context, 'relation', before.schema, given, request.ifNotExists))) return;
  const name =
    given ?? (await claimFreeName(context, before.schema, candidateNames([before.name, column.name], 'idx')));
  const createdAt = context.callSettings.statementTime;
  const index = { createdAt, kind, id: await context.newId(), name, columns: [column.id], properties, comment };
  const table = { ...before, indexes: [...before.indexes, index] };
  context.transaction.define(table);
  await executing(context, ({ tables }) => tables.buildIndex(table, index), { latest: true });
}

export const HNSW_OPERATOR_CLASSES: ReadonlyMap<string, DistanceFunction> = new Map([
  ['vector_l2_ops', 'l2_distance'],
  ['vector_cosine_ops', 'cosine_distance'],
  ['vector_ip_ops', 'negative_dot_product'],
]);

export const HNSW_PARAMETERS = new Map([
  ['m', 'm'],
  ['ef_construction', 'ef.construction'],
]);

/** pgvector's spelling of a vector index. */
export async function createHnswIndex(context: StatementContext, statement: Ast.CreateIndex): Promise<void> {
  const [{ expression, operatorClass, descending, nulls, collation }, ...others] = statement.elements;
  const refuse = (what: string) =>
    new SqlError(SqlState.FeatureNotSupported, `access method "hnsw" does not support ${what}`);
  if (statement.unique) throw refuse('unique indexes');
  if (others.length > 0) throw refuse('multicolumn indexes');
  if (statement.include.length > 0) throw refuse('included columns');
  if (descending || nulls !== null || collation !== null) throw refuse('ordering options');
  if (statement.where) throw notSupported('a partial vector index', { hint: 'A search takes any filter.' });
  if (expression.kind !== 'column') throw notSupported('a vector index on an expression');
  const table = await lockTable(context, statement.table, 'share row exclusive');
  const properties: Properties = [
    ['distance.function', distanceFor(operatorClass?.name)],
    ...statement.storageParameters.map(({ name, value }) => {
      const property = HNSW_PARAMETERS.get(name);
      if (property === undefined) throw invalidParameter(`unrecognized parameter "${name}"`);
      return [property, value ?? 'true'] as const;
    }),
  ];
  const { name, ifNotExists } = statement;
  await add(context, table, {
    kind: 'vector',
    name: name?.name ?? null,
    column: expression.name,
    properties,
    ifNotExists,
  });
}

function distanceFor(operatorClass: string | undefined): DistanceFunction {
  const distance = HNSW_OPERATOR_CLASSES.get(operatorClass ?? '');
  if (distance !== undefined) return distance;
  const hint = `The operator classes are ${[...HNSW_OPERATOR_CLASSES.keys()].join(', ')}.`;
  if (operatorClass === 'vector_l1_ops') throw notSupported(`operator class "${operatorClass}"`, { hint });
  const problem = operatorClass
    ? `operator class "${operatorClass}" does not exist`
    : 'data type vector has no default operator class';
  throw new SqlError(SqlState.UndefinedObject, `${problem} for access method "hnsw"`, { hint });
}
