import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { ROOT } from '../catalog/catalog-version.ts';
import { type DatabaseCatalog, PG_CATALOG } from '../catalog/database-catalog.ts';
import { columnNamed } from '../catalog/lookup.ts';
import { formatType } from '../catalog/object-references.ts';
import type { CatalogServices, Signature } from '../functions/catalog/services.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { sumOf } from '../tables/rows/arrays.ts';
import { sharedCatalog } from './cache.ts';
import { commentsByObject } from './comments.ts';
import { constraintDefinition } from './definitions/constraints.ts';
import { indexDefinition, indexElements } from './definitions/indexes.ts';
import { handleText } from './definitions/stored.ts';
import { viewDefinition } from './definitions/views.ts';
import { describePlace } from './descriptions.ts';
import { columnsOf, constraintsById, findRelation, isOthersSchema, numberOf } from './objects.ts';
import { blockersOf } from './pg-catalog/activity.ts';
import { procedures } from './procedures.ts';
import { roleName } from './roles.ts';
import { bytesOf } from './sizes.ts';
import { typesById } from './type-entries.ts';

/** The catalog, as the functions of one statement see it. */
export class SystemServices implements CatalogServices {
  readonly #context: StatementContext;
  readonly #catalog: DatabaseCatalog;

  constructor(context: StatementContext) {
    this.#context = context;
    this.#catalog = sharedCatalog(context.catalog);
  }

  expression(handle: string, pretty: boolean): string | null {
    return handleText(handle, this.#catalog, pretty);
  }

  constraint(id: number, pretty: boolean): string | null {
    const found = constraintsById(this.#catalog).get(id);
    return found ? constraintDefinition(found, this.#catalog, pretty) : null;
  }

  index(id: number, column: number, pretty: boolean): string | null {
    const found = findRelation(this.#catalog, id);
    if (found?.kind !== 'index') return null;
    if (column === 0) return indexDefinition(found, this.#catalog, pretty);
    return indexElements(found, this.#catalog, pretty)[column - 1] ?? '';
  }

  view(id: number, pretty: boolean): string | null {
    const found = findRelation(this.#catalog, id);
    return found?.kind === 'view' ? viewDefinition(found, this.#catalog, pretty) : null;
  }

  signature(id: number): Signature | null {
    const found = procedures().functions.get(id);
    if (!found) return null;
    const { params, returns, overload } = found;
    const typeText = (type: number) => formatType(this.#catalog, type, null) ?? '-';
    const texts = params.map((type, place) => {
      const isVariadic = overload?.variadic && place === params.length - 1;
      return [isVariadic && 'VARIADIC', overload?.names?.[place].name, typeText(type)].filter(Boolean).join(' ');
    });
    return { params: texts.join(', '), result: (overload?.kind === 'set' ? 'SETOF ' : '') + typeText(returns) };
  }

  comment(id: number, column: number, catalogName: string | null): string | null {
    const classId =
      catalogName === null ? null : this.#catalog.viewpoint.systemRelations.named(PG_CATALOG, catalogName)?.id;
    const comments = commentsByObject(this.#catalog).get(`${id} ${column}`);
    return comments?.find((comment) => classId === null || comment.classId === classId)?.text ?? null;
  }

  description(classId: number, id: number, column: number): string | null {
    return describePlace({ classId, id, column }, this.#catalog);
  }

  isVisible(space: 'relation' | 'type', id: number): boolean | null {
    const catalog = this.#catalog;
    const found = space === 'relation' ? findRelation(catalog, id) : typesById(catalog).get(id);
    if (!found) return null;
    if (!catalog.path.includes(found.schema)) return false;
    const first = catalog.lookUp(space, null, found.name);
    return !first || ('schema' in first && first.schema === found.schema);
  }

  hasColumn(relation: number, column: string | number): boolean {
    const found = findRelation(this.#catalog, relation);
    if (!found) return false;
    const columns = columnsOf(found);
    if (typeof column === 'number') return columns.some((candidate) => numberOf(candidate) === column);
    return Boolean(columnNamed({ name: found.name, columns }, column));
  }

  roleName(id: number): string | undefined {
    return roleName(id);
  }

  databaseId(database: string | number): number | null {
    const { version } = this.#catalog;
    if (typeof database === 'number') return version.find(database)?.kind === 'database' ? database : null;
    const found = version.named('database', ROOT, database);
    if (!found) throw new SqlError(SqlState.InvalidCatalogName, `database "${database}" does not exist`);
    return found.id;
  }

  get temporarySchema(): number {
    return this.#catalog.findSchema('pg_temp') ?? 0;
  }

  isOthersTemporarySchema(id: number): boolean {
    return isOthersSchema(this.#catalog, id);
  }

  size(id: number): { readonly own: number; readonly indexes: number } | null {
    const found = findRelation(this.#catalog, id);
    if (!found) return null;
    const indexes = found.kind === 'table' ? found.indexes : [];
    const { store } = this.#context.session.engine;
    return { own: bytesOf(found, this.#context), indexes: sumOf(indexes, (index) => store.indexBytesOf(id, index.id)) };
  }

  databaseSize(id: number | null): number {
    const { version } = this.#catalog;
    const { store } = this.#context.session.engine;
    return sumOf(
      version.all('table').filter((table) => id === null || version.databaseOf(table) === id),
      (table) => store.bytesOf(table.id) + sumOf(table.indexes, (index) => store.indexBytesOf(table.id, index.id)),
    );
  }

  blockersOf(processId: number): number[] {
    const waiter = this.#context.session.engine.sessions.get(processId);
    return waiter ? blockersOf(waiter.state) : [];
  }
}
