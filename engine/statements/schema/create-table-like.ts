import { OID } from '../../../core/types/sql-type.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  IndexDefinition,
  Properties,
  SequenceDefinition,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { columnById } from '../../catalog/lookup.ts';
import { isExpr, mapData } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { constant } from '../../plan/build.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockTable } from '../locking.ts';
import { counting } from './columns.ts';
import { addIndex } from './create-index.ts';
import { dropReplaced, findReplaced, startTable } from './create-table.ts';
import { candidateNames, claimFreeName } from './naming.ts';
import { withObjectsLocked } from './stored-expressions.ts';

/** Copies all of a table but its rows and, as in PostgreSQL, its foreign keys. The columns keep their ids. */
export async function createTableLike(context: StatementContext, statement: Ast.CreateTableLike): Promise<void> {
  const source = await lockTable(context, statement.source, 'access share');
  const sequences = context.catalog.version.sequencesOf(source.id);
  await withObjectsLocked(context, () => source);
  await dropReplaced(context, await findReplaced(context, statement));
  const started = await startTable(context, statement);
  if (!started) return;
  const columns: ColumnDefinition[] = [];
  for (const column of source.columns) columns.push(await copyColumn(context, started, column, sequences));
  const checks: CheckDefinition[] = [];
  for (const check of source.checks) checks.push({ ...check, id: await context.newId(), notValid: false });
  context.transaction.define({
    ...started,
    columns,
    checks,
    lastColumnId: source.lastColumnId,
    layout: source.layout,
    comment: statement.comment ?? source.comment,
    properties: [...new Map([...(statement.includingProperties ? inherited(source) : []), ...started.properties])],
  });
  for (const index of source.indexes) {
    const name = await claimFreeName(context, started.schema, indexNames(started, source, index));
    await addIndex(context, started.id, { ...index, id: await context.newId(), name });
  }
}

/** Only ALTER TABLE turns on the tracking of changes. */
function inherited({ properties }: TableDefinition): Properties {
  return properties.filter(([key]) => key !== 'change_tracking');
}

/** A column that counts gets a sequence of its own. */
async function copyColumn(
  context: StatementContext,
  table: TableDefinition,
  source: ColumnDefinition,
  sequences: readonly SequenceDefinition[],
): Promise<ColumnDefinition> {
  const column = { ...source, fill: undefined, formerly: undefined, backfilled: undefined };
  const drawn = objectsIn(source.default).map(({ object }) => object);
  const sequence = sequences.find(({ id }) => drawn.includes(id));
  if (!sequence || !source.default) return column;
  const { start, increment, min: minimum, max: maximum, cache, cycle } = sequence;
  const { expr, text } = await counting(
    context,
    table,
    { ...column, type: sequence.type },
    { start, increment, minimum, maximum, cache, cycle },
  );
  const id = objectsIn(expr)[0].object;
  const { counter } = source.default;
  const moved = mapData(source.default.expr, (part) =>
    isExpr(part, 'constant') && part.type.kind === 'oid' && part.value === sequence.id ? constant(id, OID) : undefined,
  );
  return { ...column, default: { expr: moved, text, counter: counter && { ...counter, sequence: id } } };
}

function indexNames(table: TableDefinition, source: TableDefinition, index: IndexDefinition): Generator<string, never> {
  if (isPrimaryKey(index)) return candidateNames([table.name], 'pkey');
  const columns = index.columns.map((id) => (id === 0 ? 'expr' : columnById(source, id).name));
  return candidateNames([table.name, ...columns], index.kind === 'key' && index.constraint ? 'key' : 'idx');
}
