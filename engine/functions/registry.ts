import { assert } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { tolerating } from '../../core/tolerance.ts';
import type { DialectName } from '../dialect.ts';
import type { OverloadId } from '../plan/expr.ts';
import type { CallSite, FunctionDeclaration, Overload } from './declaration.ts';
import type { Param } from './define.ts';
import { families } from './families.ts';
import { spreading } from './spread.ts';

export interface RegisteredOverload {
  /** The name and the kinds of the parameters, as in `round(numeric,int4)`. Stored definitions hold it. */
  readonly id: OverloadId;
  readonly name: string;
  readonly overload: Overload;
}

const byId = new Map<OverloadId, RegisteredOverload>();
const byName = new Map<string, RegisteredOverload[]>();
const lakehouseByName = new Map<string, RegisteredOverload[]>();

for (const family of families) family.functions.forEach(register);

const unbounded = new Set(
  families.flatMap((family) => (family.unboundedCost ? family.functions : [])).flatMap(({ overloads }) => overloads),
);

export function hasUnboundedCost(id: OverloadId): boolean {
  return unbounded.has(overloadById(id));
}

function register({ name, aliases = [], internal, dialect, overloads }: FunctionDeclaration): void {
  const names = dialect ? lakehouseByName : byName;
  for (const overload of overloads) {
    const entry = { id: idOf(dialect ? `${dialect}.${name}` : name, overload.params.map(paramKind)), name, overload };
    assert(!byId.has(entry.id), `${entry.id} is declared twice`);
    byId.set(entry.id, entry);
    if (internal) continue;
    if (overload.kind === 'scalar' && overload.variadic) {
      const id = spreadingId(entry.id);
      byId.set(id, { id, name, overload: spreading(name, overload) });
    }
    for (const spelling of [name, ...aliases]) names.set(spelling, [...(names.get(spelling) ?? []), entry]);
  }
}

export function paramKind(param: Param): string {
  if (typeof param === 'string') return param;
  return param.kind === 'array' ? `${paramKind(param.element)}[]` : param.kind;
}

function idOf(name: string, paramKinds: readonly string[]): OverloadId {
  return `${name}(${paramKinds.join()})`;
}

/** The form of a variadic scalar that takes its repeated arguments as one array. */
export function spreadingId(id: OverloadId): OverloadId {
  return `variadic.${id}`;
}

function entryOf(id: OverloadId): RegisteredOverload {
  const entry = byId.get(id) ?? (id.endsWith('?') ? registerTolerant(id) : undefined);
  assert(entry, `there is no overload ${id}`);
  return entry;
}

/** The id of a scalar overload that is like `id`, but gives NULL where that would fail on a value. */
export function tolerantId(id: OverloadId): OverloadId {
  return `${id}?`;
}

function registerTolerant(id: OverloadId): RegisteredOverload {
  const { name, overload } = entryOf(id.slice(0, -1));
  assert(overload.kind === 'scalar', `${id} is not a scalar function`);
  // A pattern that makes no sense is a mistake in the query, and not in the data.
  const prepare = (site: CallSite) => tolerating(overload.prepare(site), SqlState.InvalidParameterValue);
  const entry = { id, name: `${name}?`, overload: { ...overload, tolerant: true, prepare } };
  byId.set(id, entry);
  return entry;
}

export function isLakehouseOverload(id: OverloadId): boolean {
  return id.startsWith('lakehouse.');
}

/** What SQL may mean by a function's name or an operator's symbol. */
export function overloadsNamed(name: string): readonly RegisteredOverload[] {
  return byName.get(name) ?? [];
}

/** The overloads of a function's name, in the groups that `dialect` tries one after the other. */
export function overloadGroups(name: string, dialect: DialectName): (readonly RegisteredOverload[])[] {
  const groups = [overloadsNamed(name), lakehouseByName.get(name) ?? []];
  return dialect === 'lakehouse' ? groups.reverse() : groups;
}

export function overloadById(id: OverloadId): Overload {
  return entryOf(id).overload;
}

export function overloadName(id: OverloadId): string {
  return entryOf(id).name;
}

/** The id of an overload that is known to exist, internal ones included: `overloadId('+', 'int4', 'int4')`. */
export function overloadId(name: string, ...paramKinds: string[]): OverloadId {
  return entryOf(idOf(name, paramKinds)).id;
}
