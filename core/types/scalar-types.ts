import type { ScalarKind, TypeDefinition } from './definition.ts';
import { bool } from './scalars/bool.ts';
import { bytea } from './scalars/bytea.ts';
import { float4, float8 } from './scalars/float.ts';
import { int2, int4, int8, oid } from './scalars/integer.ts';
import { numeric } from './scalars/numeric.ts';
import { bpchar, name, text, unknown, varchar, voidType } from './scalars/text.ts';
import { uuid } from './scalars/uuid.ts';
import { vector } from './scalars/vector.ts';

/** Every scalar type. A new one is a module in scalars/ and an entry here. */
export const SCALAR_TYPES = {
  bool,
  int2,
  int4,
  int8,
  oid,
  float4,
  float8,
  numeric,
  text,
  varchar,
  bpchar,
  name,
  bytea,
  uuid,
  vector,
  unknown,
  void: voidType,
} as unknown as Readonly<Record<ScalarKind, TypeDefinition>>;

export const SCALAR_KINDS = Object.keys(SCALAR_TYPES) as readonly ScalarKind[];
