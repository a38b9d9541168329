import type { ScalarKind, TypeDefinition } from './definition.ts';
import { bool } from './scalars/bool.ts';
import { bytea } from './scalars/bytea.ts';
import { char } from './scalars/char.ts';
import { date, time, timestamp, timestamptz } from './scalars/datetime.ts';
import { float4, float8 } from './scalars/float.ts';
import { int2, int4, int8, oid } from './scalars/integer.ts';
import { interval } from './scalars/interval.ts';
import { json, jsonb } from './scalars/json.ts';
import { numeric } from './scalars/numeric.ts';
import { REFERENCE_TYPES } from './scalars/object-reference.ts';
import { bpchar, name, text, unknown, varchar, voidType } from './scalars/text.ts';
import { uuid } from './scalars/uuid.ts';
import { vector } from './scalars/vector.ts';

/** Every scalar type. A new one is a module in scalars/ and an entry here. */
export const SCALAR_TYPES: Readonly<Record<ScalarKind, TypeDefinition>> = {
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
  date,
  time,
  timestamp,
  timestamptz,
  interval,
  json,
  jsonb,
  vector,
  char,
  ...REFERENCE_TYPES,
  unknown,
  void: voidType,
};

export const SCALAR_KINDS = Object.keys(SCALAR_TYPES) as readonly ScalarKind[];
