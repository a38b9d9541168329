import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { type Exact, toExact } from '../../core/values.ts';
import type { SequenceDefinition } from '../catalog/definitions.ts';
import { columnNamed, requireKind, requireRelation } from '../catalog/lookup.ts';
import type { SequenceName, SequenceServices } from '../functions/connection-services.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import { parseQualifiedName } from '../parser/parse.ts';
import type { StatementContext } from './statement-context.ts';

/** The sequence functions of one statement. */
export class SessionSequences implements SequenceServices {
  readonly #context: StatementContext;
  /** Those that are locked, and so cannot change under the statement. */
  readonly #opened = new Map<SequenceName, SequenceDefinition>();

  constructor(context: StatementContext) {
    this.#context = context;
  }

  next(name: SequenceName): Exact | Promise<Exact> {
    const sequence = this.#opened.get(name);
    if (!sequence) return this.#open(name, 'nextval()').then(() => this.next(name));
    const value = this.#context.session.engine.catalog.counters.next(sequence);
    return typeof value === 'bigint' ? this.#drew(sequence, value) : value.then((drawn) => this.#drew(sequence, drawn));
  }

  pass(name: SequenceName, value: Exact): Exact | Promise<Exact> {
    const sequence = this.#opened.get(name);
    if (!sequence) return this.#open(name, 'nextval()').then(() => this.pass(name, value));
    return this.#context.session.engine.catalog.counters.pass(sequence, BigInt(value))?.then(() => value) ?? value;
  }

  current(name: SequenceName): Exact {
    const sequence = this.#opened.get(name) ?? findSequence(this.#context, name);
    return this.#context.session.drawn.get(sequence.id) ?? notDrawn(`currval of sequence "${sequence.name}"`);
  }

  last(): Exact {
    const { session, catalog } = this.#context;
    const sequence = session.lastSequence === null ? undefined : catalog.version.find(session.lastSequence);
    return (sequence && session.drawn.get(sequence.id)) ?? notDrawn('lastval');
  }

  async set(name: SequenceName, value: Exact, called: boolean): Promise<Exact> {
    const sequence = await this.#open(name, 'setval()');
    const { min, max } = sequence;
    if (value < min || value > max) {
      throw new SqlError(
        SqlState.NumericValueOutOfRange,
        `setval: value ${value} is out of bounds for sequence "${sequence.name}" (${min}..${max})`,
      );
    }
    const { engine, drawn } = this.#context.session;
    await engine.catalog.counters.set(sequence, { last: BigInt(value), called });
    if (called) drawn.set(sequence.id, value);
    return value;
  }

  ownedBy(tableName: string, columnName: string): string | null {
    const { catalog } = this.#context;
    const relation = requireRelation(catalog, parseQualifiedName(tableName));
    if (relation.kind === 'view' && relation.columns.some(({ name }) => name === columnName)) return null;
    const table = requireKind(relation, 'table');
    const column = columnNamed(table, columnName);
    const sequence = catalog.version.sequencesOf(table.id).find(({ ownedBy }) => ownedBy?.column === column.id);
    return sequence ? [catalog.schemaName(sequence.schema), sequence.name].map(quoteIdentifier).join('.') : null;
  }

  async #open(name: SequenceName, action: string): Promise<SequenceDefinition> {
    const sequence = findSequence(this.#context, name);
    this.#context.requireWritable(action, sequence);
    await this.#context.lock(sequence.id, 'row exclusive');
    if (findSequence(this.#context, name) !== sequence) return this.#open(name, action);
    this.#opened.set(name, sequence);
    return sequence;
  }

  #drew({ id }: SequenceDefinition, drawn: bigint): Exact {
    const { session } = this.#context;
    const value = toExact(drawn);
    session.drawn.set(id, value);
    session.lastSequence = id;
    return value;
  }
}

export function findSequence({ catalog }: StatementContext, name: SequenceName): SequenceDefinition {
  if (typeof name === 'string') return requireKind(requireRelation(catalog, parseQualifiedName(name)), 'sequence');
  const found = catalog.version.find(Number(name));
  if (found && catalog.version.databaseOf(found) === catalog.viewpoint.database) return requireKind(found, 'sequence');
  throw new SqlError(SqlState.UndefinedTable, `relation with OID ${name} does not exist`);
}

function notDrawn(what: string): never {
  throw new SqlError(SqlState.ObjectNotInPrerequisiteState, `${what} is not yet defined in this session`);
}
