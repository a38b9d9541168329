/** What depends on what. It is worked out from the definitions and never stored, so it cannot disagree with them. */
import { NEXTVAL_BY_ID } from '../functions/system/sequences.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import type { CatalogVersion } from './catalog-version.ts';
import type { Definition, IndexDefinition, ObjectId, StoredExpr, TableDefinition } from './definitions.ts';
import { enumsIn, isExpr, visitData } from './plain-data.ts';

export type TablePart = 'column' | 'default' | 'index' | 'check' | 'foreignKey';

/** Anything that can be dropped: an object, or a part of a table. */
export interface Address {
  readonly object: ObjectId;
  readonly part?: { readonly kind: TablePart; readonly id: number };
}

export interface Dependency {
  readonly dependent: Address;
  readonly on: Address;
  /** The dependent goes with what it depends on, and needs no CASCADE. */
  readonly automatic: boolean;
}

export function partOf(table: ObjectId, kind: TablePart, id: number): Address {
  return { object: table, part: { kind, id } };
}

export function addressKey({ object, part }: Address): string {
  return part ? `${object} ${part.kind} ${part.id}` : String(object);
}

const cache = new WeakMap<Definition, readonly Dependency[]>();

/** What a definition and its parts depend on. */
export function dependenciesOf(definition: Definition): readonly Dependency[] {
  const found = cache.get(definition) ?? findDependencies(definition);
  cache.set(definition, found);
  return found;
}

/** Returns a function that gives what depends directly on an address, oldest first. */
export function dependentsIn(catalog: CatalogVersion): (address: Address) => readonly Dependency[] {
  const byObject = new Map<ObjectId, Dependency[]>();
  for (const definition of catalog.objects()) {
    for (const dependency of dependenciesOf(definition)) {
      const list = byObject.get(dependency.on.object);
      if (list) list.push(dependency);
      else byObject.set(dependency.on.object, [dependency]);
    }
  }
  return ({ object, part }) =>
    (byObject.get(object) ?? []).filter(({ on }) => on.part?.kind === part?.kind && on.part?.id === part?.id);
}

function needs(dependent: Address, targets: readonly Address[], automatic = false): Dependency[] {
  return targets.map((on) => ({ dependent, on, automatic }));
}

function columnsOf(table: ObjectId, ids: Iterable<number>): Address[] {
  return [...ids].map((id) => partOf(table, 'column', id));
}

function findDependencies(definition: Definition): Dependency[] {
  if (definition.kind === 'database') return [];
  const self = { object: definition.id };
  if (definition.kind === 'schema') return needs(self, [{ object: definition.database }], true);
  const found = needs(self, [{ object: definition.schema }]);
  if (definition.kind === 'table') found.push(...tableDependencies(definition));
  if (definition.kind === 'sequence' && definition.ownedBy) {
    const { table, column } = definition.ownedBy;
    found.push(...needs(self, [{ object: table }, partOf(table, 'column', column)], true));
  }
  if (definition.kind === 'view') {
    for (const { target, columns } of definition.references) {
      const used = columns.filter((column) => column.used).map(({ id }) => id);
      found.push(...needs(self, [{ object: target }, ...columnsOf(target, used)]));
    }
    found.push(...needs(self, objectsIn(definition.columns)));
  }
  return found;
}

function tableDependencies({ id: table, columns, indexes, checks, foreignKeys }: TableDefinition): Dependency[] {
  return [
    ...columns.flatMap((column) => [
      ...needs(partOf(table, 'column', column.id), objectsIn(column.type)),
      ...needs(partOf(table, 'default', column.id), objectsIn(column.default)),
      ...needs(partOf(table, 'column', column.id), [
        ...objectsIn(column.generated),
        ...columnsOf(table, column.generated ? columnsIn(column.generated.expr) : []),
      ]),
    ]),
    ...indexes.flatMap((index) => {
      const self = partOf(table, 'index', index.id);
      const included = (index.kind === 'key' && index.included) || [];
      return [
        ...needs(self, columnsOf(table, [...index.columns, ...included]), true),
        ...expressionsOf(index).flatMap((stored) => expressionDependencies(self, stored)),
      ];
    }),
    ...checks.flatMap(({ id, condition }) => expressionDependencies(partOf(table, 'check', id), condition)),
    ...foreignKeys.flatMap((key) => {
      const self = partOf(table, 'foreignKey', key.id);
      const parent = [{ object: key.parent }, ...columnsOf(key.parent, key.parentColumns)];
      return [
        ...needs(self, columnsOf(table, key.columns), true),
        ...needs(self, [...parent, partOf(key.parent, 'index', key.parentIndex)]),
      ];
    }),
  ];
}

/** Its predicate too. */
export function expressionsOf(index: IndexDefinition): StoredExpr[] {
  return index.kind === 'key' ? [...(index.expressions ?? []), ...(index.predicate ? [index.predicate] : [])] : [];
}

function expressionDependencies(self: Address, { expr }: StoredExpr): Dependency[] {
  return [...needs(self, columnsOf(self.object, columnsIn(expr)), true), ...needs(self, objectsIn(expr))];
}

/** The enum types and the sequences that a type or an expression names. */
export function objectsIn(data: unknown): Address[] {
  const ids = enumsIn(data);
  visitData(data, (part) => {
    const argument = isExpr(part, 'call') && part.overload === NEXTVAL_BY_ID ? part.args[0] : null;
    if (argument?.kind === 'constant' && typeof argument.value === 'number') ids.add(argument.value);
    return true;
  });
  return [...ids].map((object) => ({ object }));
}
