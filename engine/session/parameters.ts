import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { readUtf8 } from '../../core/types/input.ts';
import { arrayOf, type SqlType } from '../../core/types/sql-type.ts';
import { typeFromOid } from '../../core/types/type-info.ts';
import type { Value } from '../../core/values.ts';
import type { CatalogVersion } from '../catalog/catalog-version.ts';
import { enumType } from '../catalog/definitions.ts';
import type { BindRequest, ResultColumn } from './client.ts';

/** Null when the client leaves the type to be inferred. */
export function declaredType(oid: number, catalog: CatalogVersion): SqlType | null {
  if (oid === 0) return null;
  const builtIn = typeFromOid(oid);
  if (builtIn) return builtIn.kind === 'unknown' ? null : builtIn;
  const made = catalog.all('enum').find(({ id }) => oid === id || oid === id + 1);
  if (!made) throw new SqlError(SqlState.UndefinedObject, `type with OID ${oid} does not exist`);
  return oid === made.id ? enumType(made) : arrayOf(enumType(made));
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
      const place = portal === '' ? 'unnamed portal' : `portal "${portal}"`;
      throw error instanceof SqlError ? error.with({ context: `${place} parameter $${index + 1}` }) : error;
    }
  });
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
