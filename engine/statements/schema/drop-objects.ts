import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { CatalogChanges, CatalogVersion } from '../../catalog/catalog-version.ts';
import type { Definition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import {
  type Address,
  addressKey,
  type Dependency,
  dependentsIn,
  partOf,
  type TablePart,
} from '../../catalog/dependencies.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { requireUnused } from '../locking.ts';
import { describeAddress } from './describe-address.ts';
import { requireOutsideLayout } from './layout.ts';

/** `quietly` cascades with no notice. */
type Behavior = 'restrict' | 'cascade' | 'quietly';

/** All that goes when some objects are dropped, and the dependencies that need CASCADE to be followed. */
class Doomed {
  readonly addresses = new Map<string, Address>();
  readonly cascades: Dependency[] = [];
  readonly #automatic = new Set<string>();
  readonly #dependentsOf: (address: Address) => readonly Dependency[];

  constructor(catalog: CatalogVersion, targets: readonly Address[]) {
    this.#dependentsOf = dependentsIn(catalog);
    for (const target of targets) this.#add(target);
    for (const address of [...this.addresses.values()]) this.#cascadeFrom(address);
  }

  has(address: Address): boolean {
    return this.addresses.has(addressKey(address));
  }

  /** Returns the address and what goes with it automatically. */
  #add(address: Address): Address[] {
    if (this.has(address)) return [];
    this.addresses.set(addressKey(address), address);
    const automatic = this.#dependentsOf(address).filter((dependency) => dependency.automatic);
    for (const { dependent } of automatic) this.#automatic.add(addressKey(dependent));
    return [address, ...automatic.flatMap(({ dependent }) => this.#add(dependent))];
  }

  #cascadeFrom(address: Address): void {
    for (const dependency of this.#dependentsOf(address)) {
      if (this.has(dependency.dependent) || this.#goesWithItsWhole(dependency.dependent)) continue;
      this.cascades.push(dependency);
      for (const added of this.#add(dependency.dependent)) this.#cascadeFrom(added);
    }
  }

  #goesWithItsWhole({ object, part }: Address): boolean {
    return (
      part !== undefined &&
      (this.has({ object }) || (part.kind === 'default' && this.has(partOf(object, 'column', part.id))))
    );
  }

  /** Leaves out those that turned out to go anyway. */
  get notable(): Dependency[] {
    return this.cascades.filter(
      ({ dependent }) => !this.#goesWithItsWhole(dependent) && !this.#automatic.has(addressKey(dependent)),
    );
  }
}

export async function dropAll(
  context: StatementContext,
  targets: readonly Address[],
  behavior: Behavior,
): Promise<void> {
  const doomed = await lockDoomed(context, targets);
  const { notable } = doomed;
  if (notable.length > 0 && behavior === 'restrict') throw stillNeeded(context, targets, notable);
  if (notable.length > 0 && behavior === 'cascade') announce(context, notable);
  context.transaction.change(changesFor(context, doomed));
}

/** Whoever makes a dependency locks what it is on. So once all is locked without a wait, nothing more can turn up. */
async function lockDoomed(context: StatementContext, targets: readonly Address[]): Promise<Doomed> {
  for (;;) {
    const { version } = context.catalog;
    const doomed = new Doomed(version, targets);
    for (const address of doomed.addresses.values()) {
      for (const id of [address.object, ...parentsOf(version, address)]) {
        const wait = context.lock(id, 'access exclusive');
        if (wait) await wait;
      }
    }
    if (context.catalog.version === version) return doomed;
  }
}

/** Writers to the parent of a foreign key read its child. */
function parentsOf(catalog: CatalogVersion, { object, part }: Address): ObjectId[] {
  const table = catalog.find(object);
  if (table?.kind !== 'table') return [];
  return table.foreignKeys
    .filter(({ id }) => !part || (part.kind === 'foreignKey' && part.id === id))
    .map(({ parent }) => parent);
}

function changesFor(context: StatementContext, doomed: Doomed): CatalogChanges {
  const changes = new Map<ObjectId, Definition | null>();
  for (const { object } of doomed.addresses.values()) {
    if (changes.has(object)) continue;
    const found = context.catalog.version.find(object);
    const isWhole = doomed.has({ object });
    if (found?.kind === 'table' && isWhole) requireUnused(context, found, 'DROP TABLE');
    changes.set(object, found?.kind === 'table' && !isWhole ? withoutParts(found, doomed) : null);
  }
  return changes;
}

function withoutParts(table: TableDefinition, doomed: Doomed): TableDefinition {
  const stays =
    (kind: TablePart) =>
    ({ id }: { readonly id: number }) =>
      !doomed.has(partOf(table.id, kind, id));
  for (const column of table.columns) if (!stays('column')(column)) requireOutsideLayout(table, column, 'drop');
  return {
    ...table,
    columns: table.columns
      .filter(stays('column'))
      .map((column) => (stays('default')(column) ? column : { ...column, default: null })),
    indexes: table.indexes.filter(stays('index')),
    checks: table.checks.filter(stays('check')),
    foreignKeys: table.foreignKeys.filter(stays('foreignKey')),
  };
}

const MOST_LINES = 100;

function stillNeeded(
  { catalog }: StatementContext,
  targets: readonly Address[],
  dependencies: readonly Dependency[],
): SqlError {
  const message =
    targets.length === 1
      ? `cannot drop ${describeAddress(catalog, targets[0])} because other objects depend on it`
      : 'cannot drop desired object(s) because other objects depend on them';
  const lines = dependencies
    .slice(0, MOST_LINES)
    .map(
      ({ dependent, on }) => `${describeAddress(catalog, dependent)} depends on ${describeAddress(catalog, on, true)}`,
    );
  return new SqlError(SqlState.DependentObjectsStillExist, message, {
    detail: lines.join('\n'),
    hint: 'Use DROP ... CASCADE to drop the dependent objects too.',
  });
}

function announce(context: StatementContext, dependencies: readonly Dependency[]): void {
  const lines = dependencies
    .slice(0, MOST_LINES)
    .map(({ dependent }) => `drop cascades to ${describeAddress(context.catalog, dependent)}`);
  if (lines.length === 1) context.notice(lines[0]);
  else context.notice(`drop cascades to ${dependencies.length} other objects`, undefined, { detail: lines.join('\n') });
}
