import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import {
  INT2,
  INT4,
  INT8,
  isNested,
  isReference,
  mapParts,
  NUMERIC,
  OID,
  type SqlType,
  TEXT,
} from '../../../core/types/sql-type.ts';
import { scalarsIn, typeCategory } from '../../../core/types/type-info.ts';
import { nameOf, typeMismatch } from '../../binder/errors.ts';
import { checkCollation } from '../../binder/expressions/casts.ts';
import { resolveType } from '../../binder/resolve-type.ts';
import type { ColumnDefault } from '../../catalog/definitions.ts';
import {
  type ColumnDefinition,
  plainColumn,
  type StoredExpr,
  type TableDefinition,
} from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { NEXTVAL_BY_ID } from '../../functions/system/sequences.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { call, cast, constant } from '../../plan/build.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { bindDefault, serialStart } from './defaults.ts';
import { candidateNames, claimFreeName, claimName } from './naming.ts';
import { canCount, defineSequence } from './sequences.ts';
import { withObjectsLocked } from './stored-expressions.ts';

type Owner = Pick<TableDefinition, 'id' | 'schema' | 'name' | 'columns'>;

const MOST_COLUMNS = 1600;

const SERIAL_TYPES = new Map<string, SqlType>([
  ['smallserial', INT2],
  ['serial2', INT2],
  ['serial', INT4],
  ['serial4', INT4],
  ['bigserial', INT8],
  ['serial8', INT8],
]);

export function checkColumnCount(count: number): void {
  if (count > MOST_COLUMNS)
    throw new SqlError(SqlState.TooManyColumns, `tables can have at most ${MOST_COLUMNS} columns`);
}

/** Also makes the sequence of a serial or identity column. A generation expression is bound once all columns are there. */
export async function declareColumn(
  context: StatementContext,
  table: Owner,
  id: number,
  declaration: Ast.ColumnDeclaration,
): Promise<ColumnDefinition> {
  const {
    name: { name },
    type: typeName,
    identity,
    comment,
  } = declaration;
  checkComment(context, comment);
  const serial = serialType(typeName);
  const type = serial ?? (await columnType(context, name, typeName, declaration.collation));
  const column = { ...plainColumn(id, name, type), comment, notNull: declaration.notNull ?? false };
  const { countsFrom, size } = declaration;
  if (!serial && countsFrom !== null) {
    checkIdentityType(type);
    return { ...column, notNull: true, default: await countingFrom(context, table, column, 'identity', countsFrom) };
  }
  if (!serial && !identity) {
    return {
      ...column,
      default: declaration.default && (await declareDefault(context, table, column, declaration.default, size)),
    };
  }
  const place = `for column "${name}" of table "${table.name}"`;
  if (declaration.notNull === false) throw syntaxError(`conflicting NULL/NOT NULL declarations ${place}`);
  if (declaration.default || declaration.generated || (serial && (identity || countsFrom !== null))) {
    throw syntaxError(`${identity ? 'both default and identity' : 'multiple default values'} specified ${place}`);
  }
  if (identity) return withIdentity(context, table, { ...column, notNull: true }, identity);
  return { ...column, notNull: true, default: await counting(context, table, column, {}) };
}

const LONGEST_COMMENT = 1024;

export function checkComment({ catalog }: StatementContext, comment: string | null): void {
  if (catalog.dialect.name !== 'lakehouse' || [...(comment ?? '')].length <= LONGEST_COMMENT) return;
  throw new SqlError(SqlState.StringDataRightTruncation, `a comment can have at most ${LONGEST_COMMENT} characters`);
}

export async function declareDefault(
  context: StatementContext,
  table: Owner,
  column: ColumnDefinition,
  written: Ast.WrittenExpression,
  size: number | null = null,
): Promise<ColumnDefault | null> {
  const start = serialStart(written, column);
  if (start === null) return bindDefault(context, written, { ...column, size });
  if (table.columns.some((other) => other.id !== column.id && other.default?.counter?.kind === 'serial')) {
    throw new SqlError(
      SqlState.InvalidTableDefinition,
      `table "${table.name}" can have only one column with DEFAULT SERIAL`,
    );
  }
  return countingFrom(context, table, column, 'serial', start);
}

/** The default of `IDENTITY` or `DEFAULT SERIAL`. */
async function countingFrom(
  context: StatementContext,
  table: Owner,
  column: ColumnDefinition,
  kind: 'identity' | 'serial',
  start: bigint,
): Promise<ColumnDefault> {
  const drawing = await counting(context, table, column, { start, minimum: start < 1n ? start : 1n });
  return { ...drawing, counter: { kind, sequence: objectsIn(drawing)[0].object } };
}

function serialType({ schema, name, isArray, modifiers, position }: Ast.TypeName): SqlType | undefined {
  const type = schema === null ? SERIAL_TYPES.get(name) : undefined;
  if (type && isArray)
    throw new SqlError(SqlState.FeatureNotSupported, 'array of serial is not implemented', { position });
  if (type && modifiers.length > 0)
    throw syntaxError(`type modifier is not allowed for type "${nameOf(type)}"`, position);
  return type;
}

export async function columnType(
  context: StatementContext,
  column: string,
  name: Ast.TypeName,
  collation: Ast.QualifiedName | null,
): Promise<SqlType> {
  const type = storableType(column, await withObjectsLocked(context, () => resolveType(name, context.catalog)));
  if (name.members?.length === 0) context.notice(`column "${column}" names no element type, so it is ARRAY<DOUBLE>`);
  if (collation === null) return type;
  checkCollation(collation, collation.position);
  if (scalarsIn(type).every((scalar) => typeCategory(scalar) === typeCategory(TEXT))) return type;
  throw typeMismatch(`collations are not supported by type ${nameOf(type)}`, collation.position);
}

/** The type of a column that is to hold values of `type`. A computed numeric's scale was never declared, so it goes. */
export function storableType(column: string, type: SqlType): SqlType {
  if (type.kind === 'array' || isNested(type)) return mapParts(type, (part) => storableType(column, part));
  if (type.kind === 'text') return TEXT;
  if (type.kind === 'numeric' && type.precision === undefined) return NUMERIC;
  if (isReference(type)) throw notSupported(`a column of type ${type.kind}`, { hint: 'Store it as oid or as text.' });
  if (type.kind !== 'record' && type.kind !== 'void' && type.kind !== 'unknown') return type;
  throw new SqlError(SqlState.InvalidTableDefinition, `column "${column}" has pseudo-type ${type.kind}`);
}

export async function withIdentity(
  context: StatementContext,
  table: Owner,
  column: ColumnDefinition,
  { always, options }: Ast.Identity,
): Promise<ColumnDefinition> {
  checkIdentityType(column.type);
  if (options.type || options.ownedBy !== undefined) throw syntaxError('conflicting or redundant options');
  return {
    ...column,
    identity: always ? 'always' : 'byDefault',
    default: await counting(context, table, column, options),
  };
}

export function checkIdentityType(type: SqlType): void {
  if (!canCount(type)) throw invalidParameter('identity column type must be smallint, integer, or bigint');
}

/** Makes a sequence that the column owns, and returns the default that draws from it. */
export async function counting(
  context: StatementContext,
  { id: table, schema, name: tableName }: Owner,
  { id: column, name: columnName, type }: ColumnDefinition,
  options: Ast.SequenceOptions,
): Promise<StoredExpr> {
  if (options.name?.schema && context.catalog.findSchema(options.name.schema) !== schema) {
    throw new SqlError(
      SqlState.ObjectNotInPrerequisiteState,
      'sequence must be in same schema as table it is linked to',
    );
  }
  if (options.name) await claimName(context, 'relation', schema, options.name.name);
  const name =
    options.name?.name ?? (await claimFreeName(context, schema, candidateNames([tableName, columnName], 'seq')));
  const sequence = await defineSequence(
    context,
    { schema, name, type: canCount(type) ? type : INT8, ownedBy: { table, column } },
    options,
  );
  const next = call(NEXTVAL_BY_ID, [constant(sequence.id, OID)], INT8);
  const written = context.catalog.displayName('relation', schema, name).replaceAll("'", "''");
  return { expr: type.kind === 'int8' ? next : cast(next, type), text: `nextval('${written}'::regclass)` };
}
