import { sameType } from '../../../core/types/sql-type.ts';
import { type ColumnDefinition, plainColumn, type TableDefinition } from '../../catalog/definitions.ts';
import { requireDistinct } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { cast, project } from '../../plan/build.ts';
import type { Relation } from '../../plan/plan.ts';
import type { Command } from '../../session/command.ts';
import { executing, readyToRun } from '../../session/execution.ts';
import { type BoundQuery, type DeclaredTypes, PreparedQuery } from '../../session/prepared-query.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { checkColumnCount, storableType } from './columns.ts';
import { dropReplaced, findReplaced, startTable } from './create-table.ts';
import { declareLayout } from './layout.ts';
import { withObjectsLocked } from './stored-expressions.ts';

export function createTableAs(statement: Ast.CreateTableAs, declared: DeclaredTypes): Command {
  const query = new PreparedQuery(statement.query, declared);
  return {
    query,
    async run(context) {
      const tag = 'CREATE TABLE AS';
      context.requireWritable(tag);
      // The query may read the table that it replaces, so until that is dropped the new one has a name that none can write.
      const replaced = await findReplaced(context, statement);
      const { name } = statement.name;
      const started = await startTable(
        context,
        replaced ? { ...statement, name: { ...statement.name, name: `\0${name}` } } : statement,
      );
      if (!started) return { tag };
      const [bound, relation] = await readyToRun(context, query);
      if (statement.columnNames.length > relation.columns.length)
        throw syntaxError('too many column names were specified');
      const columns = await withObjectsLocked(context, () => columnsOfQuery(bound, statement.columnNames));
      const typed = statement.layout.partitions.find(({ declaration }) => declaration);
      if (typed)
        throw syntaxError(
          'a partition column of CREATE TABLE ... AS has its type from the query',
          typed.column.position,
        );
      const plain = { ...started, columns, lastColumnId: columns.length };
      const table = { ...plain, layout: declareLayout(plain, statement.layout) };
      context.transaction.define(table);
      const count = statement.withData ? await fill(context, table, converted(bound, relation, table)) : null;
      await dropReplaced(context, replaced);
      context.transaction.define({ ...table, name });
      return { tag: count === null ? tag : `SELECT ${count}` };
    },
  };
}

/** The first columns take `names`, and the rest keep those of the query. */
export function columnsOfQuery({ columns }: BoundQuery, names: readonly Ast.Identifier[]): ColumnDefinition[] {
  const made = (columns ?? []).map((column, index) => {
    const name = names.at(index)?.name ?? column.name;
    return plainColumn(index + 1, name, storableType(name, column.type));
  });
  checkColumnCount(made.length);
  requireDistinct(made.map(({ name }) => name));
  return made;
}

function converted({ statement }: BoundQuery, relation: Relation, table: TableDefinition): Relation {
  const outputs = relation.columns.map((column, index) => {
    const { type } = table.columns[index];
    return statement.columnFactory.bind(column.name, sameType(column.type, type) ? column : cast(column, type));
  });
  return { plan: project(relation.plan, outputs), columns: outputs.map(({ column }) => column) };
}

function fill(context: StatementContext, table: TableDefinition, relation: Relation): Promise<number> {
  return executing(context, async (execution) => {
    let count = 0;
    for await (const batch of execution.run(relation)) {
      await execution.tables.insert(table, batch);
      count += batch.length;
    }
    return count;
  });
}
