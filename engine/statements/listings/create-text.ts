/** SHOW CREATE TABLE: statements that make an equal table when they are run in the session's dialect. */

import { lakehouseName } from '../../../core/types/lakehouse-name.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { partsOf } from '../../../core/types/sql-type.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type {
  ColumnDefinition,
  IndexDefinition,
  Properties,
  SequenceDefinition,
  StoredColumnId,
  StoredExpr,
  TableDefinition,
  ViewDefinition,
} from '../../catalog/definitions.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { columnById } from '../../catalog/lookup.ts';
import { visitData } from '../../catalog/plain-data.ts';
import { partitionFieldText } from '../../catalog/table-properties.ts';
import type { Dialect } from '../../dialect.ts';
import { POSTGRES } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { tokenize } from '../../parser/lexer.ts';
import { parseExpression } from '../../parser/parse.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { deferralText, foreignKeyText } from '../../system/definitions/constraints.ts';
import { includedText, indexDefinition, parametersText } from '../../system/definitions/indexes.ts';
import { stringLiteral } from '../../system/definitions/layout.ts';
import { columnList } from '../../system/definitions/stored.ts';
import { findRelation } from '../../system/objects.ts';
import { RowFunction } from '../../tables/generation.ts';

export function createTableText(context: StatementContext, table: TableDefinition): string {
  return new TableWriter(context, table).text();
}

export function createViewText(context: StatementContext, view: ViewDefinition): string {
  noteDialect(context, view.dialect, `view "${view.name}"`);
  const columns = view.columns.map(({ name }) => quoteIdentifier(name)).join(', ');
  return `CREATE VIEW ${qualified(context.catalog, view)} (${columns}) AS ${view.sql}`;
}

function qualified(catalog: DatabaseCatalog, relation: TableDefinition | ViewDefinition): string {
  const schema = catalog.version.isTemporary(relation) ? 'pg_temp' : catalog.schemaName(relation.schema);
  return [schema, relation.name].map(quoteIdentifier).join('.');
}

function noteDialect(context: StatementContext, { name }: Dialect, what: string): void {
  if (name !== context.catalog.dialect.name)
    context.notice(`${what} was written in dialect ${name}, and is shown as it was written`);
}

const SERIAL_NAMES = new Map([
  ['int2', 'smallserial'],
  ['int4', 'serial'],
  ['int8', 'bigserial'],
]);
const INDEX_WORDS = { vector: 'VECTOR', inverted: 'INVERTED', bloom: 'BLOOMFILTER' } as const;

class TableWriter {
  readonly #context: StatementContext;
  readonly #catalog: DatabaseCatalog;
  readonly #table: TableDefinition;

  constructor(context: StatementContext, table: TableDefinition) {
    this.#context = context;
    this.#catalog = context.catalog;
    this.#table = table;
  }

  text(): string {
    const table = this.#table;
    const elements = [
      ...table.columns.map((column) => this.#column(column)),
      ...table.indexes.flatMap((index) => this.#index(index) ?? []),
      ...table.checks.map(
        ({ name, condition }) => `CONSTRAINT ${quoteIdentifier(name)} CHECK (${this.#expression(condition)})`,
      ),
      ...table.foreignKeys.map(
        (key) => `CONSTRAINT ${quoteIdentifier(key.name)} ${foreignKeyText(table, key, this.#catalog)}`,
      ),
    ];
    const lines = [
      `CREATE ${table.unlogged ? 'UNLOGGED ' : ''}TABLE ${qualified(this.#catalog, table)} (\n  ${elements.join(',\n  ')}\n)${parametersText(table.storageParameters ?? [])}`,
      ...(table.parquet ? ['USING PARQUET'] : []),
      ...this.#layout(),
      ...this.#annotations(table),
    ];
    const others = table.indexes.flatMap((index) => {
      const entry = index.kind === 'key' && !index.constraint ? findRelation(this.#catalog, index.id) : undefined;
      return entry?.kind === 'index' ? indexDefinition(entry, this.#catalog, false) : [];
    });
    return [lines.join('\n'), ...others].join(';\n');
  }

  #column(column: ColumnDefinition): string {
    const { name, type, notNull, comment } = column;
    const drawn = objectsIn(column.default).map(({ object }) => object);
    const sequence = this.#catalog.version.sequencesOf(this.#table.id).find(({ id }) => drawn.includes(id));
    const serial =
      sequence && !column.identity && !column.default?.counter && notNull ? SERIAL_NAMES.get(type.kind) : undefined;
    return [
      quoteIdentifier(name),
      serial ?? this.#type(type),
      ...(notNull ? ['NOT NULL'] : []),
      ...(serial ? [] : this.#source(column, sequence)),
      ...(comment === null ? [] : [`COMMENT ${this.#string(comment)}`]),
    ].join(' ');
  }

  /** Where the column's value comes from when none is given. */
  #source(
    { generated, identity, default: stored }: ColumnDefinition,
    sequence: SequenceDefinition | undefined,
  ): string[] {
    if (generated) return [`GENERATED ALWAYS AS (${this.#expression(generated)})`];
    if (sequence && stored?.counter)
      return [`${stored.counter.kind === 'serial' ? 'DEFAULT SERIAL' : 'IDENTITY'}(${sequence.start})`];
    if (!sequence || !identity) return stored ? [`DEFAULT ${this.#expression(stored)}`] : [];
    const { start, increment, min, max, cycle } = sequence;
    const options = `START ${start} INCREMENT ${increment} MINVALUE ${min} MAXVALUE ${max}${cycle ? ' CYCLE' : ''}`;
    return [`GENERATED ${identity === 'always' ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY (${options})`];
  }

  /** In a spelling that means the same in both dialects. */
  #type(type: SqlType): string {
    switch (type.kind) {
      case 'array':
      case 'map':
        return `${type.kind}<${partsOf(type)
          .map((part) => this.#type(part))
          .join(', ')}>`;
      case 'struct': {
        const fields = type.fields.map(
          (field) =>
            `${quoteIdentifier(field.name)}: ${this.#type(field.type)}${field.comment === undefined ? '' : ` COMMENT ${this.#string(field.comment)}`}`,
        );
        return `struct<${fields.join(', ')}>`;
      }
      case 'enum':
        return this.#catalog.displayName('type', this.#catalog.version.get('enum', type.oid).schema, type.name);
      case 'float4':
        return 'real';
      case 'numeric':
        return type.precision === undefined ? 'pg_catalog.numeric' : lakehouseName(type);
      case 'bpchar':
        return `pg_catalog.bpchar${type.length === undefined ? '' : `(${type.length})`}`;
      default:
        return lakehouseName(type);
    }
  }

  /** Null for an index that needs a statement of its own. */
  #index(index: IndexDefinition): string | null {
    const name = quoteIdentifier(index.name);
    if (index.kind !== 'key')
      return [
        `INDEX ${name} (${this.#names(index.columns)}) ${INDEX_WORDS[index.kind]}`,
        ...this.#annotations(index),
      ].join(' ');
    if (!index.constraint) return null;
    const kind = isPrimaryKey(index) ? 'PRIMARY KEY' : `UNIQUE${index.nullsNotDistinct ? ' NULLS NOT DISTINCT' : ''}`;
    const { enabled = true, validated = true, relied = true } = index.state ?? {};
    const isUsual = enabled && validated && relied && (index.primary || this.#catalog.dialect.name === 'postgres');
    const state = ` ${enabled ? 'ENABLE' : 'DISABLE'} ${validated ? '' : 'NO'}VALIDATE ${relied ? '' : 'NO'}RELY`;
    const extras =
      includedText(this.#table, index) + parametersText(index.storageParameters ?? []) + deferralText(index);
    return `CONSTRAINT ${name} ${kind} (${this.#names(index.columns)})${extras}${isUsual ? '' : state}`;
  }

  #layout(): string[] {
    const { partitions = [], buckets, sort = [] } = this.#table.layout ?? {};
    const fields = partitions.map((field) => partitionFieldText(this.#table, field, quoteIdentifier));
    const order = sort.map(({ column, descending }) => `${this.#names([column])} ${descending ? 'DESC' : 'ASC'}`);
    return [
      fields.length > 0 ? `PARTITIONED BY (${fields.join(', ')})` : [],
      buckets ? `CLUSTERED BY (${this.#names(buckets.columns)})` : [],
      order.length > 0 ? `SORTED BY (${order.join(', ')})` : [],
      buckets ? `INTO ${buckets.count} BUCKETS` : [],
    ].flat();
  }

  #annotations({
    comment,
    properties,
  }: {
    readonly comment?: string | null;
    readonly properties: Properties;
  }): string[] {
    const pairs = properties.map((pair) => pair.map((text) => this.#string(text)).join(' = '));
    return [
      comment ? `COMMENT ${this.#string(comment)}` : [],
      pairs.length > 0 ? `PROPERTIES (${pairs.join(', ')})` : [],
    ].flat();
  }

  #names(ids: readonly StoredColumnId[]): string {
    return columnList(this.#table, ids);
  }

  #string(text: string): string {
    return stringLiteral(this.#catalog.dialect.backslashEscapes ? text.replaceAll('\\', '\\\\') : text);
  }

  #expression(stored: StoredExpr): string {
    if (stored.dialect && stored.expr.kind !== 'constant')
      noteDialect(this.#context, stored.dialect, `expression ${stored.text}`);
    return withCurrentNames(stored, this.#table);
  }
}

/** The text knows the columns by the names that they had when it was written, which the bound form still has. */
function withCurrentNames({ expr, text, dialect = POSTGRES }: StoredExpr, table: TableDefinition): string {
  const names = new Map(new RowFunction(expr).inputs.map(({ id, name }) => [name, columnById(table, id).name]));
  if (names.size === 0) return text;
  const references = new Map<number, Ast.Expression & { kind: 'column' }>();
  visitData(parseExpression(text, dialect), (part) => {
    if (isColumnReference(part)) references.set(part.position, part);
    return true;
  });
  const { tokens } = tokenize(text, dialect);
  return tokens.reduceRight((result, { start }, index) => {
    const reference = references.get(start);
    const name = reference && names.get(reference.name);
    if (!reference || name === undefined || (name === reference.name && reference.qualifiers.length === 0))
      return result;
    // Backticks are a name in both dialects, but they fold its case.
    const quoted = dialect.doubleQuotedStrings && /^[^"`A-Z]*$/.test(name) ? `\`${name}\`` : quoteIdentifier(name);
    return result.slice(0, start) + quoted + result.slice(tokens[index + 2 * reference.qualifiers.length].end);
  }, text);
}

function isColumnReference(part: object): part is Ast.Expression & { kind: 'column' } {
  return 'kind' in part && part.kind === 'column';
}
