import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { StatementContext } from '../session/statement-context.ts';

/** A relation that is computed whenever it is read, from the catalog or the sessions. Its id is below 16384. */
export interface SystemRelation {
  readonly id: ObjectId;
  readonly schema: ObjectId;
  readonly name: string;
  readonly columns: Readonly<Record<string, SqlType>>;
  rows(context: StatementContext): readonly (readonly Value[])[];
}
