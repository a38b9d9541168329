import { expect, test } from 'vitest';
import { ByteWriter } from '../byte-writer.ts';
import { SqlError } from '../errors.ts';
import { codecOf } from './codecs.ts';
import { arrayOf, INT4, TEXT, VECTOR } from './sql-type.ts';
import { BUILT_IN_TYPES, typeFromName, typeFromOid, typeModifier, typeName, typeOid } from './type-info.ts';

const SETTINGS = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 } as const;
const PAIR = {
  kind: 'record',
  fields: [
    { name: 'n', type: INT4 },
    { name: 'tags', type: arrayOf(TEXT) },
  ],
} as const;

const EXAMPLES = [
  ['bool', 't'],
  ['int8', '-9223372036854775808'],
  ['float4', '0.1'],
  ['numeric', '-12345.678900'],
  ['text', 'né😀'],
  ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
  ['date', '2024-02-29'],
  ['time', '12:34:56.7'],
  ['timestamptz', '2024-02-29 12:34:56+00'],
  ['interval', '1 year -2 days +03:00:00'],
  ['jsonb', '{"a": [1, null]}'],
  ['vector', '[1,-0.5]'],
  ['_int4', '[0:1][1:1]={{1},{NULL}}'],
  ['int2vector', '1 2'],
  ['char', '\\303'],
  ['regclass', '1259'],
]
  .map(([name, text]) => [text, typeFromName(name)])
  .concat([['(,"{""a b"",c}")', PAIR]]);

function sent(codec, value) {
  const out = new ByteWriter();
  codec.send(value, out);
  return out.view();
}

test.each(EXAMPLES)('%s survives the binary form', (text, type) => {
  const codec = codecOf(type);
  expect(codec.format(codec.receive(sent(codec, codec.parse(text, SETTINGS))), SETTINGS)).toBe(text);
});

test.each(EXAMPLES)('damage to the bytes of %s gives a value that prints, or an SQL error', (text, type) => {
  const codec = codecOf(type);
  const bytes = sent(codec, codec.parse(text, SETTINGS));
  const damaged = [...bytes.keys()].flatMap((index) => [
    bytes.subarray(0, index),
    ...[0, 0x7f, 0x80, 0xff].map((byte) => Buffer.from(bytes).fill(byte, index, index + 1)),
  ]);
  const errors = damaged.flatMap((input) => {
    try {
      codec.format(codec.receive(input), SETTINGS);
      return [];
    } catch (error) {
      return [error];
    }
  });
  expect(errors.length).toBeGreaterThan(0);
  expect(errors.filter((error) => !(error instanceof SqlError))).toEqual([]);
});

test('a vector has the binary form of pgvector', () => {
  expect(sent(codecOf(VECTOR), Float32Array.of(1, -2)).toString('hex')).toBe('000200003f800000c0000000');
});

test('the key of a vector sorts before that of a longer one, whatever follows it', () => {
  const keys = [[1], [1, -3.4e38], [1, 0], [2]].map((elements) => {
    const out = new ByteWriter();
    codecOf(VECTOR).writeKey(Float32Array.from(elements), out);
    out.byte(0xff);
    return out.view();
  });
  expect(keys.toReversed().sort(Buffer.compare)).toEqual(keys);
});

test('no two built-in types share an OID', () => {
  expect(BUILT_IN_TYPES.map((type) => typeFromOid(typeOid(type)))).toEqual(BUILT_IN_TYPES);
});

test.each([
  ['decimal', [10, -2], 'numeric(10,-2)'],
  ['_varchar', [5], 'character varying(5)[]'],
  ['datetime', [3], 'timestamp(3) without time zone'],
  ['interval', [2], 'interval(2)'],
  ['float', [24], 'real'],
  ['vector', [768], 'vector(768)'],
])('%s%j is %s, also by way of its OID and modifier', (name, modifiers, printed) => {
  const type = typeFromName(name, modifiers);
  expect(typeName(type)).toBe(printed);
  expect(typeFromOid(typeOid(type), typeModifier(type))).toEqual(type);
});
