import { assert } from '../../core/errors.ts';
import type { Definition, DefinitionOf, ForeignKeyDefinition, ObjectId, TableDefinition } from './definitions.ts';

/** Names must differ within one space under one parent. Indexes share the space of tables, views and sequences. */
export type NameSpace = 'database' | 'schema' | 'relation' | 'type' | 'extension';

/** The parent of databases. */
export const ROOT: ObjectId = 0;

/** New definitions by id, and null for those that are dropped. */
export type CatalogChanges = ReadonlyMap<ObjectId, Definition | null>;

export interface Reference {
  readonly child: TableDefinition;
  readonly key: ForeignKeyDefinition;
}

/** Every object of every database at one moment. Immutable, so identity tells whether a cached plan is current. */
export class CatalogVersion {
  static readonly EMPTY = new CatalogVersion(new Map(), new Map());

  readonly #byId: ReadonlyMap<ObjectId, Definition>;
  readonly #byName: ReadonlyMap<string, Definition>;
  #indexed: Map<ObjectId, TableDefinition> | null = null;
  #references: Map<ObjectId, Reference[]> | null = null;

  private constructor(byId: ReadonlyMap<ObjectId, Definition>, byName: ReadonlyMap<string, Definition>) {
    this.#byId = byId;
    this.#byName = byName;
  }

  with(changes: CatalogChanges): CatalogVersion {
    if (changes.size === 0) return this;
    const byId = new Map(this.#byId);
    const byName = new Map(this.#byName);
    for (const id of changes.keys()) {
      const old = byId.get(id);
      if (old) for (const key of nameKeys(old)) byName.delete(key);
    }
    for (const [id, definition] of changes) {
      if (definition === null) {
        byId.delete(id);
      } else {
        byId.set(id, definition);
        for (const key of nameKeys(definition)) byName.set(key, definition);
      }
    }
    return new CatalogVersion(byId, byName);
  }

  find(id: ObjectId): Definition | undefined {
    return this.#byId.get(id);
  }

  /** An object that is known to exist. */
  get<Kind extends Definition['kind']>(kind: Kind, id: ObjectId): DefinitionOf<Kind> {
    const found = this.#byId.get(id);
    assert(found && isKind(found, kind), `${kind} ${id} is not in the catalog`);
    return found;
  }

  /** The name of an index gives its table. */
  named(space: NameSpace, parent: ObjectId, name: string): Definition | undefined {
    return this.#byName.get(nameKey(space, parent, name));
  }

  objects(): IterableIterator<Definition> {
    return this.#byId.values();
  }

  all<Kind extends Definition['kind']>(kind: Kind): DefinitionOf<Kind>[] {
    return [...this.#byId.values()].filter((definition) => isKind(definition, kind));
  }

  databaseOf(definition: Definition): ObjectId {
    if (definition.kind === 'database') return definition.id;
    return definition.kind === 'schema' ? definition.database : this.get('schema', definition.schema).database;
  }

  isTemporary(definition: Definition): boolean {
    if (definition.kind === 'database') return false;
    return (definition.kind === 'schema' ? definition : this.get('schema', definition.schema)).temporary;
  }

  tableWithIndex(index: ObjectId): TableDefinition | undefined {
    this.#indexed ??= new Map(
      this.all('table').flatMap((table) => table.indexes.map(({ id }) => [id, table] as const)),
    );
    return this.#indexed.get(index);
  }

  /** The sequences that the columns of a table own. */
  sequencesOf(table: ObjectId): DefinitionOf<'sequence'>[] {
    return this.all('sequence').filter(({ ownedBy }) => ownedBy?.table === table);
  }

  /** The foreign keys whose parent is `table`. */
  referencesTo(table: ObjectId): readonly Reference[] {
    if (!this.#references) {
      this.#references = new Map();
      for (const child of this.all('table')) {
        for (const key of child.foreignKeys) {
          this.#references.set(key.parent, [...(this.#references.get(key.parent) ?? []), { child, key }]);
        }
      }
    }
    return this.#references.get(table) ?? [];
  }
}

export function isKind<Kind extends Definition['kind']>(
  definition: Definition,
  kind: Kind,
): definition is DefinitionOf<Kind> {
  return definition.kind === kind;
}

export function nameKey(space: NameSpace, parent: ObjectId, name: string): string {
  return `${space} ${parent} ${name}`;
}

function nameKeys(definition: Definition): string[] {
  switch (definition.kind) {
    case 'database':
      return [nameKey('database', ROOT, definition.name)];
    case 'schema':
      return [nameKey('schema', definition.database, definition.name)];
    case 'table':
      return [definition, ...definition.indexes].map(({ name }) => nameKey('relation', definition.schema, name));
    case 'view':
    case 'sequence':
      return [nameKey('relation', definition.schema, definition.name)];
    case 'enum':
      return [nameKey('type', definition.schema, definition.name)];
    case 'extension':
      return [nameKey('extension', definition.database, definition.name)];
  }
}
