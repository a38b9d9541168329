import { readJson } from '../../../core/json/cursor.ts';
import { INT4, type RecordType, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { elementType } from '../arrays/searching.ts';
import type { CallSite, Family } from '../declaration.ts';
import { derived, nullableSetOf, setOf, variadic } from '../define.ts';
import { jsonAsString, memberTexts } from '../json/lakehouse/paths.ts';
import { asMap, structElement } from './types.ts';

function record(...fields: (readonly [name: string, type: SqlType])[]): RecordType {
  return { kind: 'record', fields: fields.map(([name, type]) => ({ name, type })) };
}

function itemColumns(container: SqlType): [string, SqlType][] {
  if (container.kind === 'array') return [['col', elementType(container)]];
  return [
    ['key', asMap(container).key],
    ['value', asMap(container).value],
  ];
}

/** `col0`, `col1` and so on. */
export function numberedColumns(types: readonly SqlType[]): RecordType {
  return record(...types.map((type, index) => [`col${index}`, type] as const));
}

const ITEMS = derived('record', ([container]): SqlType => record(...itemColumns(container)));
const NUMBERED_ITEMS = derived('record', ([container]): SqlType => record(['pos', INT4], ...itemColumns(container)));

function stackAt({ resultType }: CallSite) {
  const width = resultType.kind === 'record' ? resultType.fields.length : 1;
  return function* (rows: number | null, ...values: Value[]) {
    for (let row = 0; row < (rows ?? 0); row++) yield values.slice(row * width, (row + 1) * width);
  };
}

function jsonTuple(text: string | null, ...keys: (string | null)[]): Value[][] {
  const found = text === null ? undefined : readJson(text, (cursor) => memberTexts(cursor, keys));
  return [found?.map(jsonAsString) ?? []];
}

export const generators: Family = {
  title: 'Generators',
  notes:
    'A generator stands in `FROM`, after `LATERAL VIEW`, or in the select list, where each of its columns is an ' +
    'output. A NULL array or map gives no rows.',
  functions: [
    {
      name: 'explode',
      summary: 'Gives a row for each element, as `col`, or for each entry, as `key` and `value`.',
      examples: [{ sql: 'explode([7, 8])', result: '7\n8' }],
      overloads: [
        setOf(['anyarray'], ITEMS, () => (array) => array.elements.map((element) => [element])),
        setOf(['anymap'], ITEMS, () => (map) => map),
      ],
    },
    {
      name: 'posexplode',
      summary: 'As `explode`, after a column `pos` that counts from 0.',
      examples: [{ sql: "pos || col FROM posexplode(['a', 'b'])", result: '0a\n1b' }],
      overloads: [
        setOf(['anyarray'], NUMBERED_ITEMS, () => (array) => array.elements.map((element, pos) => [pos, element])),
        setOf(['anymap'], NUMBERED_ITEMS, () => (map) => map.map((entry, pos) => [pos, ...entry])),
      ],
    },
    {
      name: 'inline',
      summary: 'Gives a row for each struct of an array, with a column for each field.',
      examples: [{ sql: 'col1 + col2 FROM inline([struct(1, 2), struct(3, 4)])', result: '3\n7' }],
      overloads: [
        setOf(
          ['anyarray'],
          derived('record', ([array]): SqlType => {
            const { fields } = structElement('inline', array);
            return record(...fields.map(({ name, type }) => [name.toLowerCase(), type] as const));
          }),
          () => (array) => array.elements,
        ),
      ],
    },
    {
      name: 'stack',
      summary: 'Lays the other arguments out in n rows, padded with NULL. n is a constant.',
      examples: [{ sql: 'col0 FROM stack(2, 1, 2, 3)', result: '1\n3' }],
      overloads: [nullableSetOf([INT4, variadic('any')], record(), stackAt)],
    },
    {
      name: 'json_tuple',
      summary: 'Gives one row, with the text of each named member of a JSON object. Bad text gives NULLs.',
      examples: [{ sql: `col1 FROM json_tuple('{"a": 1, "b": "x"}', 'a', 'b')`, result: 'x' }],
      overloads: [
        nullableSetOf(
          [TEXT, variadic(TEXT)],
          derived('record', (types): SqlType => numberedColumns(types.slice(1).map(() => TEXT))),
          () => jsonTuple,
        ),
      ],
    },
  ],
};
