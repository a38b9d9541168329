import type { SqlType } from '../../core/types/sql-type.ts';
import type { Dialect } from '../dialect.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import type { Catalog } from './catalog.ts';
import type { CatalogVersion, NameSpace, Reference } from './catalog-version.ts';
import {
  type Definition,
  enumType,
  isRelation,
  type ObjectId,
  type RelationDefinition,
  type SystemRelationDefinition,
  type TableDefinition,
  type ViewDefinition,
} from './definitions.ts';
import { readable } from './sequence-row.ts';
import { ViewCatalog } from './view-catalog.ts';

export const PG_CATALOG: ObjectId = 11;
export const INFORMATION_SCHEMA: ObjectId = 13_000;

/** Every database has these. They are not stored, and hold only system relations. */
export const SYSTEM_SCHEMAS: ReadonlyMap<string, ObjectId> = new Map([
  ['pg_catalog', PG_CATALOG],
  ['information_schema', INFORMATION_SCHEMA],
]);

export interface SystemRelations {
  readonly all: readonly SystemRelationDefinition[];
  named(schema: ObjectId, name: string): SystemRelationDefinition | undefined;
  withId(id: ObjectId): SystemRelationDefinition | undefined;
}

/** Where one session stands when it looks at the catalog. */
export interface Viewpoint {
  readonly database: ObjectId;
  readonly user: string;
  readonly searchPath: readonly string[];
  readonly dialect: Dialect;
  /** The name of the session's temporary schema, which exists once it is first needed. */
  readonly temporarySchema: string;
  readonly systemRelations: SystemRelations;
}

/** One version of the catalog, from one viewpoint. */
export class DatabaseCatalog implements Catalog {
  readonly version: CatalogVersion;
  readonly viewpoint: Viewpoint;
  /** The schemas of the search path that exist. */
  readonly explicitPath: readonly ObjectId[];
  /** The same, after the temporary schema and pg_catalog unless it places them itself. */
  readonly path: readonly ObjectId[];

  constructor(version: CatalogVersion, viewpoint: Viewpoint) {
    this.version = version;
    this.viewpoint = viewpoint;
    const named = viewpoint.searchPath.map((name) => (name === '$user' ? viewpoint.user : name));
    this.explicitPath = this.#existing(named);
    const implicit = this.#existing(['pg_temp', 'pg_catalog']).filter((id) => !this.explicitPath.includes(id));
    this.path = [...implicit, ...this.explicitPath];
  }

  get databaseName(): string {
    return this.version.get('database', this.viewpoint.database).name;
  }

  get dialect(): Dialect {
    return this.viewpoint.dialect;
  }

  speaking(dialect: Dialect): DatabaseCatalog {
    return dialect === this.dialect ? this : new DatabaseCatalog(this.version, { ...this.viewpoint, dialect });
  }

  findSchema(name: string): ObjectId | undefined {
    const { database, temporarySchema } = this.viewpoint;
    const found = this.version.named('schema', database, name === 'pg_temp' ? temporarySchema : name);
    if (!found) return SYSTEM_SCHEMAS.get(name);
    return this.version.isTemporary(found) && found.name !== temporarySchema ? undefined : found.id;
  }

  hasSchema(name: string): boolean {
    return this.findSchema(name) !== undefined;
  }

  schemaName(id: ObjectId): string {
    for (const [name, systemId] of SYSTEM_SCHEMAS) if (id === systemId) return name;
    return this.version.get('schema', id).name;
  }

  /** The name of an index gives its table. */
  lookUp(space: NameSpace, schema: string | null, name: string): Definition | SystemRelationDefinition | undefined {
    for (const id of schema === null ? this.path : this.#existing([schema])) {
      const system = space === 'relation' ? this.viewpoint.systemRelations.named(id, name) : undefined;
      const found = system ?? this.version.named(space, id, name);
      if (found) return found;
    }
    return undefined;
  }

  findRelation(schema: string | null, name: string): RelationDefinition | undefined {
    const found = this.lookUp('relation', schema, name);
    return found && isRelation(found) && found.name === name ? readable(found) : undefined;
  }

  findType(schema: string | null, name: string): SqlType | undefined {
    const found = this.lookUp('type', schema, name);
    return found?.kind === 'enum' ? enumType(found) : undefined;
  }

  /** The name of an object as it must be written here: with its schema only if the search path would miss it. */
  displayName(space: NameSpace, schema: ObjectId, name: string): string {
    const found = this.lookUp(space, null, name);
    const visible = found !== undefined && 'schema' in found && found.schema === schema;
    return (visible ? [name] : [this.schemaName(schema), name]).map(quoteIdentifier).join('.');
  }

  table(id: ObjectId): TableDefinition {
    return this.version.get('table', id);
  }

  findTable(id: ObjectId): TableDefinition | undefined {
    const found = this.version.find(id);
    return found?.kind === 'table' ? found : undefined;
  }

  referencesTo(table: ObjectId): readonly Reference[] {
    return this.version.referencesTo(table);
  }

  insideView(view: ViewDefinition): Catalog {
    return new ViewCatalog(this.speaking(view.dialect), view.references, (reference) => {
      return this.version.find(reference.target) ?? this.viewpoint.systemRelations.withId(reference.target);
    });
  }

  #existing(names: readonly string[]): ObjectId[] {
    return [...new Set(names.flatMap((name) => this.findSchema(name) ?? []))];
  }
}
