import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { ScalarOverload } from '../declaration.ts';
import type { Arg } from '../define.ts';
import { connectionOf } from '../system/connected.ts';

export interface Signature {
  readonly params: string;
  readonly result: string;
}

/** What functions may ask about the objects of the database. Objects go by OID, and an unknown one gives null. */
export interface CatalogServices {
  /** `handle` is the value of a column such as `pg_attrdef.adbin`. */
  expression(handle: string, pretty: boolean): string | null;
  constraint(id: number, pretty: boolean): string | null;
  /** One column of it, counting from 1, or for 0 the whole statement. */
  index(id: number, column: number, pretty: boolean): string | null;
  view(id: number, pretty: boolean): string | null;
  signature(id: number): Signature | null;
  /** `catalogName` is the relation that lists the object, or null for any. */
  comment(id: number, column: number, catalogName: string | null): string | null;
  /** As messages about dependencies name it. */
  description(classId: number, id: number, column: number): string | null;
  /** Whether its name alone would find it. */
  isVisible(space: 'relation' | 'type', id: number): boolean | null;
  /** In these two, an unknown name is an error. */
  hasColumn(relation: number, column: string | number): boolean;
  databaseId(database: string | number): number | null;
  roleName(id: number): string | undefined;
  /** 0 until the session has one. */
  readonly temporarySchema: number;
  isOthersTemporarySchema(id: number): boolean;
  /** In bytes. */
  size(id: number): { readonly own: number; readonly indexes: number } | null;
  /** Of all databases, when `id` is null. */
  databaseSize(id: number | null): number;
  blockersOf(processId: number): number[];
}

type Args<Params> = Extract<{ -readonly [I in keyof Params]: Arg<Params[I]> }, unknown[]>;

/** A strict scalar that reads the catalog. */
export function inquiry<const Params extends readonly SqlType[], const Returns extends SqlType>(
  params: Params,
  returns: Returns,
  kernel: NoInfer<(connection: ConnectionServices, ...args: Args<Params>) => Arg<Returns> | null>,
): ScalarOverload {
  const prepare: ScalarOverload['prepare'] = (site) => {
    const connection = connectionOf(site);
    return (...args) => kernel(connection, ...(args as Args<Params>)) as Value;
  };
  return { kind: 'scalar', volatility: 'stable', connection: 'immediate', strict: true, params, returns, prepare };
}
