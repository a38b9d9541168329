import type { ColumnDeclaration, Constraint, Identity, ObjectType, RoleName, SequenceOptions } from './definitions.ts';
import type { Expression, WrittenExpression } from './expressions.ts';
import type { Identifier, Option, QualifiedName, TypeName } from './names.ts';

/** Every ALTER. The grammar lets each type of object have only the actions that suit it. */
export interface Alter {
  readonly kind: 'alter';
  readonly objectType: ObjectType;
  readonly name: QualifiedName;
  readonly ifExists: boolean;
  readonly actions: readonly AlterAction[];
}

export type AlterAction =
  | { readonly kind: 'rename'; readonly to: Identifier }
  | { readonly kind: 'set-schema'; readonly schema: Identifier }
  /** A default for new connections to a database. No values remove it, and no name stands for all. */
  | { readonly kind: 'set-default-setting'; readonly name: string | null; readonly values: readonly string[] }
  | { readonly kind: 'set-owner'; readonly owner: RoleName }
  | {
      readonly kind: 'add-column';
      readonly column: ColumnDeclaration;
      readonly constraints: readonly Constraint[];
      readonly ifNotExists: boolean;
      readonly place: ColumnPlace | null;
    }
  /** `path` leads from the column to a part of its type: `lines.element.qty` has `element` and `qty`. */
  | {
      readonly kind: 'alter-field';
      readonly name: Identifier;
      readonly path: readonly Identifier[];
      readonly change: FieldChange;
    }
  | {
      readonly kind: 'drop-partitions';
      readonly partitions: readonly (readonly Expression[])[];
      readonly ifExists: boolean;
    }
  | {
      readonly kind: 'drop-column' | 'drop-constraint';
      readonly name: Identifier;
      readonly ifExists: boolean;
      readonly cascade: boolean;
    }
  | { readonly kind: 'rename-column' | 'rename-constraint'; readonly name: Identifier; readonly to: Identifier }
  | { readonly kind: 'alter-column'; readonly name: Identifier; readonly change: ColumnChange }
  | { readonly kind: 'add-constraint'; readonly constraint: Constraint }
  | { readonly kind: 'validate-constraint'; readonly name: Identifier }
  | {
      readonly kind: 'alter-constraint';
      readonly name: Identifier;
      readonly deferrable: boolean;
      readonly initiallyDeferred: boolean;
    }
  | {
      readonly kind: 'set-storage-parameters' | 'reset-storage-parameters' | 'set-properties' | 'unset-properties';
      readonly options: readonly Option[];
    }
  | { readonly kind: 'set-comment'; readonly text: string }
  | { readonly kind: 'sequence-options'; readonly options: SequenceOptions }
  | {
      readonly kind: 'add-label';
      readonly label: string;
      readonly ifNotExists: boolean;
      readonly neighbor: { readonly side: 'before' | 'after'; readonly label: string } | null;
    }
  | { readonly kind: 'rename-label'; readonly label: string; readonly to: string };

export type ColumnPlace = { readonly side: 'first' } | { readonly side: 'before' | 'after'; readonly of: Identifier };

/** What CHANGE COLUMN does, to a column or to a field. */
type Amendment =
  | { readonly kind: 'widen'; readonly type: TypeName }
  | { readonly kind: 'move'; readonly place: ColumnPlace }
  | { readonly kind: 'comment'; readonly text: string };

export type FieldChange =
  | Amendment
  | {
      readonly kind: 'add';
      readonly type: TypeName;
      readonly comment: string | null;
      readonly place: ColumnPlace | null;
      readonly ifNotExists: boolean;
    }
  | { readonly kind: 'drop'; readonly ifExists: boolean }
  | { readonly kind: 'rename'; readonly to: Identifier };

export type ColumnChange =
  | Amendment
  | {
      readonly kind: 'type';
      readonly type: TypeName;
      readonly collation: QualifiedName | null;
      readonly using: Expression | null;
    }
  /** Null for DROP DEFAULT. */
  | { readonly kind: 'default'; readonly default: WrittenExpression | null }
  | { readonly kind: 'not-null'; readonly notNull: boolean }
  | { readonly kind: 'add-identity'; readonly identity: Identity }
  | { readonly kind: 'set-identity'; readonly always: boolean | null; readonly options: SequenceOptions }
  | { readonly kind: 'drop-identity'; readonly ifExists: boolean };
