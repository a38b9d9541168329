import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { checkFieldNames, findField } from '../../../core/types/nested/struct.ts';
import type { SqlType, StructField, StructType, TypeKind } from '../../../core/types/sql-type.ts';
import { mapParts, sameType } from '../../../core/types/sql-type.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { columnNamed } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { evolveColumn } from './alter-type.ts';
import { columnType } from './columns.ts';
import { placed, replaceColumn } from './parts.ts';
import { widenedType } from './widening.ts';

type Action = Ast.AlterAction & { readonly kind: 'alter-field' };

/** Changes a field that lies somewhere in a column's type. No row is rewritten. */
export async function alterField(context: StatementContext, table: TableDefinition, action: Action): Promise<void> {
  const { name, path, change } = action;
  const column = columnNamed(table, name.name);
  const given = 'type' in change ? await columnType(context, column.name, change.type, null) : null;
  const type = new FieldEdit(context, action, given).applyTo(column.type, path);
  if (!sameType(type, column.type)) return evolveColumn(context, table, column, type);
  context.transaction.define(replaceColumn(table, { ...column, type }));
}

class FieldEdit {
  readonly #context: StatementContext;
  readonly #change: Ast.FieldChange;
  /** The type that the change names, if it does. */
  readonly #given: SqlType | null;
  readonly #written: string;

  constructor(context: StatementContext, { name, path, change }: Action, given: SqlType | null) {
    this.#context = context;
    this.#change = change;
    this.#given = given;
    this.#written = [name, ...path].map((part) => part.name).join('.');
  }

  applyTo(type: SqlType, path: readonly Ast.Identifier[], inKey = false): SqlType {
    if (path.length === 0) {
      if (this.#change.kind === 'widen' && this.#given) return widenedType(this.#written, type, this.#given);
      throw new SqlError(SqlState.WrongObjectType, `"${this.#written}" is not a field of a struct`);
    }
    const [{ name }, ...rest] = path;
    if (type.kind === 'struct' && rest.length === 0 && this.#change.kind !== 'widen')
      return this.#editStruct(type, name, inKey);
    const step = type.kind === 'struct' ? findField(type, name) : (STEPS.get(type.kind)?.indexOf(name) ?? -1);
    if (step < 0) throw this.#missing();
    const entersKey = inKey || (type.kind === 'map' && step === 0);
    return mapParts(type, (part, index) => (index === step ? this.applyTo(part, rest, entersKey) : part));
  }

  #editStruct(struct: StructType, name: string, inKey: boolean): StructType {
    const fields = this.#change.kind === 'add' ? this.#added(struct, name, this.#change) : this.#changed(struct, name);
    if (fields.length === 0) throw this.#undroppable('is the only field of its struct');
    if (inKey && fields.length < struct.fields.length)
      throw this.#undroppable("is part of a map's key, and keys could become equal");
    checkFieldNames(fields);
    return { ...struct, fields, nextId: Math.max(struct.nextId, ...fields.map(({ id }) => id + 1)) };
  }

  #added(
    struct: StructType,
    name: string,
    { comment, place, ifNotExists }: Ast.FieldChange & { kind: 'add' },
  ): readonly StructField[] {
    if (findField(struct, name) >= 0) {
      return this.#skip(
        struct,
        ifNotExists,
        new SqlError(SqlState.DuplicateColumn, `field "${this.#written}" already exists`),
      );
    }
    assert(this.#given, 'a new field has no type');
    const field = { id: struct.nextId, name, type: this.#given, comment: comment ?? undefined };
    return placed(struct.fields, field, place, (other) => sibling(struct, other));
  }

  #changed(struct: StructType, name: string): readonly StructField[] {
    const change = this.#change;
    const { fields } = struct;
    const at = findField(struct, name);
    if (at < 0) return this.#skip(struct, change.kind === 'drop' && change.ifExists, this.#missing());
    if (change.kind === 'rename') return fields.with(at, { ...fields[at], name: change.to.name });
    if (change.kind === 'comment') return fields.with(at, { ...fields[at], comment: change.text || undefined });
    if (change.kind === 'move') return placed(fields, fields[at], change.place, (other) => sibling(struct, other));
    return fields.toSpliced(at, 1);
  }

  #skip({ fields }: StructType, allowed: boolean, error: SqlError): readonly StructField[] {
    if (!allowed) throw error;
    this.#context.notice(`${error.message}, skipping`);
    return fields;
  }

  #missing(): SqlError {
    return new SqlError(SqlState.UndefinedColumn, `field "${this.#written}" does not exist`);
  }

  #undroppable(reason: string): SqlError {
    return new SqlError(SqlState.InvalidTableDefinition, `cannot drop "${this.#written}" because it ${reason}`);
  }
}

/** How a path names the parts of the other containers. */
const STEPS = new Map<TypeKind, readonly string[]>([
  ['array', ['element']],
  ['map', ['key', 'value']],
]);

function sibling(struct: StructType, name: string): StructField {
  const at = findField(struct, name);
  if (at < 0) throw new SqlError(SqlState.UndefinedColumn, `field "${name}" does not exist`);
  return struct.fields[at];
}
