/**
 * `regclass` and its kin. A value carries both the OID and the name of an object, so that it can be printed and
 * compared on any thread. Input and casts know no catalog and give only one of the two: the binder follows each with
 * a lookup of the other.
 */
import { assert } from '../../errors.ts';
import type { ObjectReference } from '../../values.ts';
import type { Codec } from '../codec.ts';
import type { TypeDefinition } from '../definition.ts';
import { writeIntegerKey } from '../keys.ts';
import type { ReferenceKind } from '../sql-type.ts';
import { OID_CODEC } from './integer.ts';

export function referenceTo(oid: number): ObjectReference {
  return [oid, null];
}

export function referencedOid([oid]: ObjectReference): number {
  assert(oid !== null, 'an object reference was not looked up');
  return oid;
}

const Has = { Oid: 1, Name: 2 } as const;

const codec: Codec<ObjectReference> = {
  parse(text, settings) {
    if (text === '-') return referenceTo(0);
    return /^\d+$/.test(text) ? referenceTo(OID_CODEC.parse(text, settings)) : [null, text];
  },
  format: ([oid, name]) => name ?? (oid === 0 ? '-' : String(oid)),
  receive: (bytes) => referenceTo(OID_CODEC.receive(bytes)),
  send: (value, out) => out.int32(referencedOid(value)),
  encode([oid, name], out) {
    out.byte((oid === null ? 0 : Has.Oid) | (name === null ? 0 : Has.Name));
    out.int32(oid ?? 0);
    out.text(name ?? '');
  },
  decode: (bytes, start, end) => [
    bytes[start] & Has.Oid ? bytes.readUInt32BE(start + 1) : null,
    bytes[start] & Has.Name ? bytes.toString('utf8', start + 5, end) : null,
  ],
  compare: (a, b) => referencedOid(a) - referencedOid(b),
  writeKey: (value, out) => writeIntegerKey(referencedOid(value), out),
};

function reference(sqlName: ReferenceKind, oid: number, arrayOid: number): TypeDefinition<ReferenceKind> {
  return { sqlName, oid, arrayOid, length: 4, category: 'N', stableText: true, codec: () => codec };
}

export const REFERENCE_TYPES = {
  regclass: reference('regclass', 2205, 2210),
  regtype: reference('regtype', 2206, 2211),
  regproc: reference('regproc', 24, 1008),
  regprocedure: reference('regprocedure', 2202, 2207),
  regnamespace: reference('regnamespace', 4089, 4090),
  regrole: reference('regrole', 4096, 4097),
};
