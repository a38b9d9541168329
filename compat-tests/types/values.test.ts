/** Input, output, order and casts of each type, against PostgreSQL. */
import { beforeEach, expect, test } from 'vitest';
import { ByteWriter } from '../../core/byte-writer.ts';
import { SCALAR_CASTS } from '../../core/types/casts.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { INTERVAL_FIELDS } from '../../core/types/scalars/interval.ts';
import { typeFromName, typeOid } from '../../core/types/type-info.ts';
import { Comparison, quoted, SAMPLES, sampleOf, seeded } from './comparison.ts';
import { SAMPLERS, ZONES } from './samples.ts';

const both = new Comparison();
const SETTINGS = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 } as const;
const TYPES = [...SAMPLERS.keys()];

const MODIFIED = [
  ...['numeric(5,2)', 'numeric(3,5)', 'numeric(4,-2)', 'numeric(30,10)', 'varchar(2)', 'bpchar(3)', 'time(1)'],
  ...['timestamp(0)', 'timestamptz(3)', 'interval(2)', 'interval second(1)'],
  ...INTERVAL_FIELDS.map((fields) => `interval ${fields}`),
];

beforeEach(async () => {
  await both.set('timezone', 'UTC');
  await both.set('extra_float_digits', '1');
  await both.set('intervalstyle', 'postgres');
});

function inputQueries(type, count = SAMPLES) {
  const random = seeded(type);
  return random.list(count, count, () => `SELECT ${quoted(sampleOf(type.split(/[( ]/)[0], random))}::${type}`);
}

function written(write) {
  const out = new ByteWriter();
  write(out);
  return out.view();
}

function typeNamed(name) {
  return typeFromName(name.replace(/(.*)\[\]/, '_$1'));
}

test.each(TYPES)('reads and prints %s', (type) => both.expectAgreement(inputQueries(type, 5 * SAMPLES)));

test.each(MODIFIED)('applies the modifiers of %s', (type) => both.expectAgreement(inputQueries(type)));

test.each([
  ...ZONES.map((zone) => ['timezone', zone, 'timestamptz']),
  ['extra_float_digits', '0', 'float8'],
  ['extra_float_digits', '-3', 'float4'],
  ['intervalstyle', 'iso_8601', 'interval'],
])('follows %s = %s', async (setting, value, type) => {
  await both.set(setting, value);
  await both.expectAgreement(inputQueries(type, 2 * SAMPLES));
});

test.each(TYPES.filter((type) => type !== 'json'))('orders and groups %s', async (type) => {
  const rows = (await both.literals(type, seeded(type))).map((literal, index) => `(${index}, ${literal})`);
  const from = `(VALUES ${rows}) t(n, v)`;
  await both.expectAgreement([
    `SELECT n FROM ${from} ORDER BY v, n`,
    `SELECT min(n) FROM ${from} GROUP BY v ORDER BY 1`,
    `WITH t AS (SELECT * FROM ${from}) SELECT a.n, count(*) FROM t a, t b WHERE a.v <= b.v GROUP BY 1 ORDER BY 1`,
  ]);
});

test.each(TYPES)('has the binary form of %s', async (name) => {
  const type = typeNamed(name);
  const codec = codecOf(type);
  const [[send]] = await both.postgres.query(`SELECT typsend FROM pg_type WHERE oid = ${typeOid(type)}`);
  for (const text of await both.validTexts(name, seeded(name))) {
    const [[hex]] = await both.postgres.query(`SELECT encode(${send}(${quoted(text)}::${name}), 'hex')`);
    const value = codec.parse(text, SETTINGS);
    expect(written((out) => codec.send(value, out)).toString('hex'), text).toBe(hex);
    expect(codec.receive(Buffer.from(hex, 'hex')), text).toEqual(value);
  }
});

test.each(TYPES)('stores %s, and has keys that agree with its order', async (name) => {
  const codec = codecOf(typeNamed(name));
  const values = (await both.validTexts(name, seeded(name))).map((text) => codec.parse(text, SETTINGS));
  for (const value of values) {
    const stored = written((out) => codec.encode(value, out));
    expect(codec.decode(Buffer.concat([Buffer.of(7), stored, Buffer.of(7)]), 1, stored.length + 1)).toEqual(value);
  }
  const keys = values.map((value) => written((out) => codec.writeKey(value, out)));
  // Cutting both keys to the shorter one also shows that neither is a prefix of the other.
  const byKey = keys.map((a) => keys.map((b) => Buffer.compare(a.subarray(0, b.length), b.subarray(0, a.length))));
  expect(byKey).toEqual(values.map((a) => values.map((b) => Math.sign(codec.compare(a, b)) + 0)));
});

test('has the same table of casts', async () => {
  const kinds = TYPES.map(quoted);
  const theirs = await both.postgres.query(`
    SELECT s.typname || ' ' || t.typname || ' ' || castcontext::text FROM pg_cast
    JOIN pg_type s ON s.oid = castsource JOIN pg_type t ON t.oid = casttarget
    WHERE s.oid <> t.oid AND s.typname IN (${kinds}) AND t.typname IN (${kinds})`);
  const ours = SCALAR_CASTS.filter(({ from, to }) => SAMPLERS.has(from) && SAMPLERS.has(to));
  expect(ours.map(({ from, to, context }) => `${from} ${to} ${context[0]}`).sort()).toEqual(theirs.flat().sort());
});

test.each(TYPES)('casts %s', async (from) => {
  await both.set('timezone', 'America/New_York');
  const literals = await both.literals(from, seeded(from), SAMPLES / 2);
  const targets = new Set([
    ...SCALAR_CASTS.filter((cast) => cast.from === from).map(({ to }) => to),
    'text',
    'varchar(3)',
  ]);
  await both.expectAgreement(
    [...targets]
      .filter((to) => !to.startsWith('reg') && to !== 'char')
      .flatMap((to) => literals.map((literal) => `SELECT (${literal})::${to}`)),
  );
});
