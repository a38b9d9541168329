import type {
  ColumnDeclaration,
  Constraint,
  CreateTable,
  CreateTableAs,
  CreateTableLike,
  QualifiedName,
  Query,
  SearchIndex,
} from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { TABLE_CLAUSES, TABLE_ELEMENTS } from '../left-out.ts';
import { columnDeclaration } from './columns.ts';
import { atTableConstraint, tableConstraint } from './constraints.ts';
import { annotations, atInlineIndex, inlineIndex, withStorageParameters } from './indexes.ts';
import { layoutClause, NO_LAYOUT } from './layout.ts';
import { looseList, properties, string } from './literals.ts';
import { optionalColumnList, qualifiedName } from './names.ts';
import type { IntoTarget, Parser } from './parser.ts';

const ON_COMMIT = { 'preserve rows': 'preserve-rows', 'delete rows': 'delete-rows', drop: 'drop' } as const;

type Clauses = Pick<CreateTable, 'storageParameters' | 'onCommit' | 'comment' | 'properties' | 'layout' | 'parquet'>;

const NO_CLAUSES: Clauses = {
  storageParameters: [],
  onCommit: null,
  comment: null,
  properties: [],
  layout: NO_LAYOUT,
  parquet: false,
};

/** After `CREATE [TEMP] TABLE`. */
export function createTable(
  p: Parser,
  temporary: boolean,
  orReplace: boolean,
): CreateTable | CreateTableAs | CreateTableLike {
  if (orReplace && p.at('if not exists'))
    throw syntaxError('OR REPLACE and IF NOT EXISTS cannot be used together', p.position);
  const head = {
    temporary,
    unlogged: false,
    orReplace,
    ifNotExists: p.accept('if not exists'),
    name: qualifiedName(p),
  };
  if (p.accept('like')) {
    const like = { source: qualifiedName(p), includingProperties: p.accept('including tblproperties') };
    return { kind: 'create-table-like', ...head, ...like, ...NO_CLAUSES, ...annotations(p) };
  }
  const namesOnly = !p.at('( )') && (p.at(',', 2) || p.at(')', 2));
  if (p.at('(') && !namesOnly)
    return { kind: 'create-table', ...head, ...elements(p, head.name), ...clauses(p, head.name) };
  const shape = { columnNames: optionalColumnList(p), ...clauses(p, head.name) };
  p.expect('as');
  const query = p.query();
  const withData = !p.accept('with') || p.expectAny(['data', 'no data']) === 'data';
  return { kind: 'create-table-as', ...head, ...shape, query, withData };
}

export function selectInto(target: IntoTarget, query: Query): CreateTableAs {
  return {
    kind: 'create-table-as',
    ...target,
    ...NO_CLAUSES,
    ifNotExists: false,
    orReplace: false,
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

function clauses(p: Parser, table: QualifiedName): Clauses {
  const parquet = p.acceptAny(['using heap', 'using parquet']) === 'using parquet';
  const storageParameters = p.accept('without oids') ? [] : withStorageParameters(p);
  const onCommit = p.opens('on commit') ? ON_COMMIT[p.expectAny(['preserve rows', 'delete rows', 'drop'])] : null;
  let found: Clauses = { ...NO_CLAUSES, storageParameters, onCommit, parquet };
  for (let next = lakehouseClause(p, table, found); next; next = lakehouseClause(p, table, found)) found = next;
  p.refuse(TABLE_CLAUSES, 'CREATE TABLE ... ');
  return found;
}

/** These come in any order, each at most once. */
function lakehouseClause(p: Parser, table: QualifiedName, found: Clauses): Clauses | null {
  if (found.comment === null && p.accept('comment')) return { ...found, comment: string(p) };
  if (found.properties.length === 0 && p.acceptAny(['properties', 'tblproperties']))
    return { ...found, properties: properties(p) };
  if (p.accept('using parquet')) return { ...found, parquet: true };
  const layout = layoutClause(p, table, found.layout);
  return layout && { ...found, layout };
}
