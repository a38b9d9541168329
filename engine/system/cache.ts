/** What is worked out from the catalog is kept for as long as that version of it is. */
import type { CatalogVersion } from '../catalog/catalog-version.ts';
import type { DatabaseCatalog } from '../catalog/database-catalog.ts';

/** A server with a schema for each tenant has too many search paths to keep them all. */
const MOST_VIEWPOINTS = 8;

const shared = new WeakMap<CatalogVersion, Map<string, DatabaseCatalog>>();

/** One object for all the sessions in which names mean the same, so that they share what is cached for it. */
export function sharedCatalog(catalog: DatabaseCatalog): DatabaseCatalog {
  const viewpoints = shared.get(catalog.version) ?? new Map<string, DatabaseCatalog>();
  shared.set(catalog.version, viewpoints);
  const key = `${catalog.viewpoint.database} ${catalog.viewpoint.user} ${catalog.path}`;
  const found = viewpoints.get(key) ?? catalog;
  viewpoints.delete(key);
  viewpoints.set(key, found);
  const [leastRecent] = viewpoints.keys();
  if (viewpoints.size > MOST_VIEWPOINTS) viewpoints.delete(leastRecent);
  return found;
}

export function perCatalog<Result extends object>(
  compute: (catalog: DatabaseCatalog) => Result,
): (catalog: DatabaseCatalog) => Result {
  const results = new WeakMap<DatabaseCatalog, Result>();
  return (catalog) => {
    const result = results.get(catalog) ?? compute(catalog);
    results.set(catalog, result);
    return result;
  };
}
