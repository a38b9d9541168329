import type { SqlType } from '../../core/types/sql-type.ts';

/** The B-tree operator classes of our types: name, OID, the OID of its family, and that of its input type. */
// biome-ignore format: a table
const TABLE: readonly (readonly [string, number, number, number])[] = [
  ['array', 10000, 397, 2277], ['bool', 10003, 424, 16], ['bpchar', 10004, 426, 1042], ['bytea', 10006, 428, 17],
  ['char', 10007, 429, 18], ['date', 3122, 434, 1082], ['float4', 10012, 1970, 700], ['float8', 3123, 1970, 701],
  ['int2', 1979, 1976, 21], ['int4', 1978, 1976, 23], ['int8', 3124, 1976, 20], ['interval', 10022, 1982, 1186],
  ['name', 10028, 1994, 19], ['numeric', 3125, 1988, 1700], ['oid', 1981, 1989, 26], ['record', 10034, 2994, 2249],
  ['text', 3126, 1994, 25], ['time', 10038, 1996, 1083], ['timestamptz', 3127, 434, 1184],
  ['timestamp', 3128, 434, 1114], ['uuid', 10065, 2968, 2950], ['enum', 10069, 3522, 3500],
  ['jsonb', 10088, 4033, 3802], ['varchar', 10044, 1994, 25], ['text_pattern', 4217, 2095, 25],
  ['varchar_pattern', 4218, 2095, 25], ['bpchar_pattern', 4219, 2097, 1042],
];

export const OPERATOR_CLASSES = TABLE.map(([stem, id, family, input]) => {
  return { name: `${stem}_ops`, id, family, input, isDefault: !/varchar|pattern/.test(stem) };
});

/** The families that several types share. Any other is named as its class is. */
const SHARED_FAMILIES = new Map([
  [434, 'datetime_ops'],
  [1970, 'float_ops'],
  [1976, 'integer_ops'],
  [1994, 'text_ops'],
  [2095, 'text_pattern_ops'],
]);

export const OPERATOR_FAMILIES = [
  ...new Map(OPERATOR_CLASSES.map(({ family, name }) => [family, SHARED_FAMILIES.get(family) ?? name])),
];

export function defaultOperatorClass({ kind }: SqlType): string {
  return `${kind === 'varchar' ? 'text' : kind}_ops`;
}

export function operatorClassId(name: string): number {
  return OPERATOR_CLASSES.find((candidate) => candidate.name === name)?.id ?? 0;
}
