export interface Table {
  readonly name: string;
  /** Column definitions, without keys. */
  readonly columns: string;
  readonly primaryKey: readonly string[];
  /** The column lists that refer to other tables. */
  readonly foreignKeys: readonly string[];
  /** The rows, as CSV, in pieces of any size. */
  csv(): Iterable<string>;
}

/** Its outer ORDER BY, if any, must name output columns: that is how tied rows are recognised. */
export interface Query {
  readonly name: string;
  readonly sql: string;
  /** By the name of an engine that needs other text for the same query. */
  readonly spellings?: Readonly<Record<string, string>>;
}

export interface Workload {
  readonly title: string;
  /** Must accompany the results. */
  readonly notice?: string;
  /** The largest comes last. */
  readonly tables: readonly Table[];
  readonly queries: readonly Query[];
}
