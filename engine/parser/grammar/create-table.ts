import type {
  ColumnDeclaration,
  Constraint,
  CreateTable,
  CreateTableAs,
  QualifiedName,
  Query,
  SearchIndex,
} from '../ast.ts';
import { TABLE_CLAUSES, TABLE_ELEMENTS } from '../left-out.ts';
import { columnDeclaration } from './columns.ts';
import { atTableConstraint, tableConstraint } from './constraints.ts';
import { annotations, atInlineIndex, inlineIndex, withStorageParameters } from './indexes.ts';
import { looseList } from './literals.ts';
import { optionalColumnList, qualifiedName } from './names.ts';
import type { IntoTarget, Parser } from './parser.ts';

const ON_COMMIT = { 'preserve rows': 'preserve-rows', 'delete rows': 'delete-rows', drop: 'drop' } as const;

/** After `CREATE [TEMP] TABLE`. */
export function createTable(p: Parser, temporary: boolean): CreateTable | CreateTableAs {
  const head = { temporary, ifNotExists: p.accept('if not exists'), name: qualifiedName(p) };
  const namesOnly = !p.at('( )') && (p.at(',', 2) || p.at(')', 2));
  if (p.at('(') && !namesOnly) return { kind: 'create-table', ...head, ...elements(p, head.name), ...clauses(p) };
  const shape = { columnNames: optionalColumnList(p), ...clauses(p) };
  p.expect('as');
  const query = p.query();
  const withData = !p.accept('with') || p.expectAny(['data', 'no data']) === 'data';
  return { kind: 'create-table-as', ...head, ...shape, query, withData };
}

export function selectInto(target: IntoTarget, query: Query): CreateTableAs {
  return {
    kind: 'create-table-as',
    ...target,
    ifNotExists: false,
    onCommit: null,
    storageParameters: [],
    properties: [],
    comment: null,
    columnNames: [],
    query,
    withData: true,
  };
}

function elements(p: Parser, table: QualifiedName): Pick<CreateTable, 'columns' | 'constraints' | 'indexes'> {
  const columns: ColumnDeclaration[] = [];
  const constraints: Constraint[] = [];
  const indexes: SearchIndex[] = [];
  looseList(p, () => {
    p.refuse(TABLE_ELEMENTS);
    if (atTableConstraint(p)) {
      constraints.push(tableConstraint(p));
    } else if (atInlineIndex(p)) {
      indexes.push(inlineIndex(p));
    } else {
      const declared = columnDeclaration(p, table);
      columns.push(declared.column);
      constraints.push(...declared.constraints);
    }
  });
  return { columns, constraints, indexes };
}

function clauses(p: Parser): Pick<CreateTable, 'storageParameters' | 'onCommit' | 'comment' | 'properties'> {
  p.acceptAny(['using heap', 'using parquet']);
  const storageParameters = p.accept('without oids') ? [] : withStorageParameters(p);
  const onCommit = p.opens('on commit') ? ON_COMMIT[p.expectAny(['preserve rows', 'delete rows', 'drop'])] : null;
  const annotated = annotations(p);
  p.refuse(TABLE_CLAUSES, 'CREATE TABLE ... ');
  return { storageParameters, onCommit, ...annotated };
}
