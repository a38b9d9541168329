import type { SqlType } from '../../core/types/sql-type.ts';
import type { Dialect } from '../dialect.ts';
import type { Catalog } from './catalog.ts';
import {
  type ColumnDefinition,
  type Definition,
  enumType,
  isRelation,
  type ObjectId,
  type RelationDefinition,
  type SystemRelationDefinition,
  type TableDefinition,
  type ViewDefinition,
  type ViewReference,
} from './definitions.ts';
import { readable } from './sequence-row.ts';

/** Passes every question on. Its subclasses change a few of the answers. */
class ForwardingCatalog implements Catalog {
  readonly #inner: Catalog;

  constructor(inner: Catalog) {
    this.#inner = inner;
  }

  get databaseName(): string {
    return this.#inner.databaseName;
  }

  get dialect(): Dialect {
    return this.#inner.dialect;
  }

  hasSchema(name: string): boolean {
    return this.#inner.hasSchema(name);
  }

  findRelation(schema: string | null, name: string): RelationDefinition | undefined {
    return this.#inner.findRelation(schema, name);
  }

  findType(schema: string | null, name: string): SqlType | undefined {
    return this.#inner.findType(schema, name);
  }

  table(id: ObjectId): TableDefinition {
    return this.#inner.table(id);
  }

  findTable(id: ObjectId): TableDefinition | undefined {
    return this.#inner.findTable(id);
  }

  schemaName(id: ObjectId): string {
    return this.#inner.schemaName(id);
  }

  referencesTo(table: ObjectId): ReturnType<Catalog['referencesTo']> {
    return this.#inner.referencesTo(table);
  }

  insideView(view: ViewDefinition): Catalog {
    return this.#inner.insideView(view);
  }
}

type Resolve = (reference: ViewReference) => Definition | SystemRelationDefinition | undefined;

/**
 * Answers as the catalog did when a view was made, whatever has been renamed or added since. So a view is kept as its
 * text, and still follows the present indexes of its tables and the present definitions of the views under it.
 */
export class ViewCatalog extends ForwardingCatalog {
  readonly #references: readonly ViewReference[];
  readonly #resolve: Resolve;

  constructor(inner: Catalog, references: readonly ViewReference[], resolve: Resolve) {
    super(inner);
    this.#references = references;
    this.#resolve = resolve;
  }

  override hasSchema(name: string): boolean {
    return this.#references.some(({ schema }) => schema === name) || super.hasSchema(name);
  }

  override findRelation(schema: string | null, name: string): RelationDefinition | undefined {
    for (const reference of this.#spelled(schema, name)) {
      const found = this.#resolve(reference);
      if (!found || !isRelation(found)) continue;
      if (found.kind === 'sequence' || found.kind === 'system') return readable(found);
      return { ...found, columns: found.columns.map((column) => asItWas(column, reference)) };
    }
    return undefined;
  }

  override findType(schema: string | null, name: string): SqlType | undefined {
    for (const reference of this.#spelled(schema, name)) {
      const found = this.#resolve(reference);
      if (found?.kind === 'enum') return enumType(found);
    }
    return undefined;
  }

  #spelled(schema: string | null, name: string): ViewReference[] {
    return this.#references.filter((reference) => reference.schema === schema && reference.name === name);
  }
}

/** A newer column gets the empty name, which no identifier can spell. */
function asItWas(column: ColumnDefinition, reference: ViewReference): ColumnDefinition {
  const then = reference.columns.find(({ id }) => id === column.id);
  return then ? { ...column, name: then.name } : { ...column, name: '', hidden: true };
}

export interface Lookup {
  readonly schema: string | null;
  readonly name: string;
  readonly found: RelationDefinition | { readonly kind: 'enum'; readonly id: ObjectId };
  /** Whether the name was in the text of a view, and not in the statement's own. */
  readonly nested: boolean;
}

/** Notes what a statement's names turned out to mean: the objects to lock, and those that a new view depends on. */
export class RecordingCatalog extends ForwardingCatalog {
  readonly lookups: Lookup[];
  readonly #nested: boolean;

  constructor(inner: Catalog, outer?: RecordingCatalog) {
    super(inner);
    this.lookups = outer?.lookups ?? [];
    this.#nested = outer !== undefined;
  }

  override findRelation(schema: string | null, name: string): RelationDefinition | undefined {
    const found = super.findRelation(schema, name);
    if (found) this.lookups.push({ schema, name, found, nested: this.#nested });
    return found;
  }

  override findType(schema: string | null, name: string): SqlType | undefined {
    const type = super.findType(schema, name);
    if (type?.kind === 'enum') {
      this.lookups.push({ schema, name, found: { kind: 'enum', id: type.oid }, nested: this.#nested });
    }
    return type;
  }

  override insideView(view: ViewDefinition): Catalog {
    return new RecordingCatalog(super.insideView(view), this);
  }
}
