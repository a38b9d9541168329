import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { invalidBinary, readUtf8 } from '../../core/types/input.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { DatabaseCatalog } from '../catalog/database-catalog.ts';
import { typeWithOid } from '../catalog/object-references.ts';
import type { BindRequest, ResultColumn } from './client.ts';

/** Null where the client leaves a type to be inferred. */
export function declaredTypes(oids: readonly number[], catalog: DatabaseCatalog): (SqlType | null)[] {
  return oids.map((oid) => declaredType(oid, catalog));
}

function declaredType(oid: number, catalog: DatabaseCatalog): SqlType | null {
  if (oid === 0) return null;
  const type = typeWithOid(catalog, oid);
  if (!type) throw new SqlError(SqlState.UndefinedObject, `type with OID ${oid} does not exist`);
  return type.kind === 'unknown' ? null : type;
}

export function readParameters(request: BindRequest, types: readonly SqlType[], settings: TextSettings): Value[] {
  const { parameters, binaryParameters, statement, portal } = request;
  if (binaryParameters.length > 1 && binaryParameters.length !== parameters.length) {
    throw mismatch(`has ${binaryParameters.length} parameter formats but ${parameters.length} parameters`);
  }
  if (parameters.length !== types.length) {
    throw mismatch(
      `supplies ${parameters.length} parameters, but prepared statement "${statement}" requires ${types.length}`,
    );
  }
  return parameters.map((bytes, index) => {
    if (bytes === null) return null;
    const codec = codecOf(types[index]);
    try {
      return isBinary(binaryParameters, index) ? codec.receive(bytes) : codec.parse(readUtf8(bytes), settings);
    } catch (error) {
      throw error instanceof SqlError ? inParameter(error, portal, index + 1) : error;
    }
  });
}

function inParameter({ code, message, fields }: SqlError, portal: string, number: number): SqlError {
  const context = `${portal === '' ? 'unnamed portal' : `portal "${portal}"`} parameter $${number}`;
  const suffix = message === invalidBinary().message ? ` in bind parameter ${number}` : '';
  return new SqlError(code, message + suffix, { context, ...fields });
}

export function withFormats(columns: readonly ResultColumn[], formats: readonly boolean[]): readonly ResultColumn[] {
  if (formats.length > 1 && formats.length !== columns.length) {
    throw mismatch(`has ${formats.length} result formats but query has ${columns.length} columns`);
  }
  if (!formats.includes(true) && !columns.some(({ binary }) => binary)) return columns;
  return columns.map((column, index) => ({ ...column, binary: isBinary(formats, index) }));
}

function isBinary(formats: readonly boolean[], index: number): boolean {
  return formats[formats.length === 1 ? 0 : index] ?? false;
}

function mismatch(complaint: string): SqlError {
  return new SqlError(SqlState.ProtocolViolation, `bind message ${complaint}`);
}
