import { byteOfChar, charOfByte, toChar } from '../scalars/char.ts';
import { outOfRange } from '../scalars/integer.ts';
import { referencedOid, referenceTo } from '../scalars/object-reference.ts';
import { REFERENCE_KINDS } from '../sql-type.ts';
import { type Cast, casts, unchanged } from './cast.ts';
import { int8ToOid } from './number-casts.ts';

function integerToChar(value: number): string {
  if (value < -128 || value > 127) throw outOfRange('"char"');
  return charOfByte(value & 0xff);
}

export const CATALOG_CASTS: readonly Cast[] = [
  casts(['char'], 'text', 'implicit', unchanged),
  casts(['char'], 'varchar', 'assignment', unchanged),
  casts(['char'], 'bpchar', 'assignment', unchanged),
  casts(['char'], 'int4', 'explicit', (value) => (byteOfChar(value) << 24) >> 24),
  casts(['text', 'varchar', 'bpchar'], 'char', 'assignment', toChar),
  casts(['int4'], 'char', 'explicit', integerToChar),

  casts(REFERENCE_KINDS, 'oid', 'implicit', referencedOid),
  casts(REFERENCE_KINDS, 'int4', 'assignment', (value) => referencedOid(value) | 0),
  casts(REFERENCE_KINDS, 'int8', 'assignment', referencedOid),
  ...REFERENCE_KINDS.flatMap((kind) => [
    casts(['int2', 'int4', 'oid'], kind, 'implicit', (value) => referenceTo(value >>> 0)),
    casts(['int8'], kind, 'implicit', (value) => referenceTo(int8ToOid(value))),
  ]),
  casts(['text', 'varchar'], 'regclass', 'implicit', (name) => [null, name]),
  casts(['regproc'], 'regprocedure', 'implicit', (value) => referenceTo(referencedOid(value))),
  casts(['regprocedure'], 'regproc', 'implicit', (value) => referenceTo(referencedOid(value))),
].flat();
