import { describe, expect, it } from 'vitest';
import { POSTGRES } from '../dialect.ts';
import { quoteIdentifier } from './keywords.ts';
import { parse, parseExpression, parseQualifiedName, parseTypeName } from './parse.ts';

function errorOf(sql) {
  try {
    parse(sql);
  } catch (error) {
    return error;
  }
  throw new Error(`parsed: ${sql}`);
}

function withoutPositions(node) {
  const isPlace = (key) => ['position', 'start', 'end', 'written', 'parenthesized'].includes(key);
  return JSON.parse(JSON.stringify(node, (key, value) => (isPlace(key) ? undefined : value)));
}

describe('literals and names', () => {
  it.each([
    ["'it''s'", "it's"],
    ["'a\\n'", 'a\\n'],
    ["E'\\t\\101\\x42\\u00e9\\\\\\'\\q'", "\tABé\\'q"],
    ["E'\\303\\251\\ud83d\\ude00'", 'é😀'],
    ["'a' -- between\n 'b'", 'ab'],
    ["$q$'$$'$q$", "'$$'"],
    ["U&'!0041!+01F600!!' UESCAPE '!'", 'A😀!'],
  ])('reads %s', (text, value) => {
    expect(parseExpression(text)).toMatchObject({ kind: 'string', value });
  });

  it('refuses escapes that make no valid text', () => {
    expect(errorOf("select E'\\xff'").code).toBe('22021');
    expect(errorOf("select E'\\0'").code).toBe('22021');
    expect(errorOf("select E'\\ud83d'").code).toBe('42601');
  });

  it('takes backslashes as escapes when strings are not standard', () => {
    const [query] = parse("select 'a\\'b'", { ...POSTGRES, backslashEscapes: true });
    expect(query.body.items[0].expression.value).toBe("a'b");
  });

  it('keeps every digit of a number, and folds its sign unless a cast comes first', () => {
    expect(parseExpression('-9007199254740993').text).toBe('-9007199254740993');
    expect(parseExpression('-1::text')).toMatchObject({ kind: 'operator', right: { kind: 'cast' } });
  });

  it('refuses letters straight after a number or a parameter', () => {
    expect(errorOf('select 12abc').message).toBe('trailing junk after numeric literal at or near "12abc"');
    expect(errorOf('select $1x').message).toBe('trailing junk after parameter at or near "$1x"');
  });

  it('folds ASCII letters only, also in backticks', () => {
    expect(parseQualifiedName('ÉA."B""c".`D e`')).toMatchObject({ database: 'Éa', schema: 'B"c', name: 'd e' });
  });

  it('limits a name to 256 characters', () => {
    expect(parseQualifiedName('n'.repeat(256)).name).toHaveLength(256);
    expect(errorOf(`select ${'n'.repeat(257)}`).code).toBe('42622');
  });

  it('quotes only the names that need it', () => {
    expect(['name', 'user', 'int', 'A', 'a"b'].map(quoteIdentifier)).toEqual([
      'name',
      '"user"',
      '"int"',
      '"A"',
      '"a""b"',
    ]);
  });

  it.each([
    ['integer[]', 'int4', [], true],
    ['char', 'bpchar', [1], false],
    ['character varying(5)', 'varchar', [5], false],
    ['float(24)', 'float4', [], false],
    ['timestamp(3) with time zone', 'timestamptz', [3], false],
    ['VECTOR(FLOAT, 384)', 'vector', [384], false],
    ['STRING', 'string', [], false],
  ])('names the type %s', (text, name, modifiers, isArray) => {
    expect(parseTypeName(text)).toMatchObject({ name, modifiers, isArray });
  });

  it('bounds the text of each statement', () => {
    const sql = ' select 1 ;; /* c */ commit';
    expect(parse(sql).map(({ start, end }) => sql.slice(start, end))).toEqual(['select 1', 'commit']);
  });
});

describe('spellings that share a tree', () => {
  it.each([
    ['select extract(year from d)', "select pg_catalog.extract('year', d)"],
    ['select substring(a for 2 from 1)', 'select pg_catalog.substring(a, 1, 2)'],
    ["select trim(leading 'x' from a)", "select pg_catalog.ltrim(a, 'x')"],
    ['select position(a in b)', 'select pg_catalog.position(b, a)'],
    ['select a at time zone z', 'select pg_catalog.timezone(z, a)'],
    ["select a not like b escape '!'", "select a !~~ pg_catalog.like_escape(b, '!')"],
    ['select a not in (select 1)', 'select not a = any (select 1)'],
    ['select current_date()', 'select current_date'],
    ['table t', 'select * from t'],
    ['((select a) order by 1) limit 2', 'select a order by 1 fetch first 2 rows only'],
    ['select 1 union select 2 intersect select 3', 'select 1 union (select 2 intersect select 3)'],
    ['select 1 except select 2 union select 3', '(select 1 except select 2) union select 3'],
    ['select * from a join b on x cross join c', 'select * from (a join b on x) cross join c'],
    ['select a into u from t', 'create table u as select a from t'],
    ['update t set (a, b) = (1, 2)', 'update t set a = 1, b = 2'],
    ['copy t from stdin csv header force not null a', 'copy t from stdin (format csv, header, force_not_null (a))'],
    ["set time zone 'UTC'", "set TimeZone = 'UTC'"],
    ['create table t (a int, b int primary key (a),)', 'create table t (a int, b int, primary key (a))'],
    ['create table t () comment "c" properties ("k" = 1)', "create table t () properties ('k' = '1') comment 'c'"],
  ])('%s', (one, other) => {
    expect(withoutPositions(parse(one))).toEqual(withoutPositions(parse(other)));
  });
});

describe('Lakehouse statements', () => {
  it('reads a table with indexes between its columns', () => {
    const [table] = parse(`create table docs (
      id bigint not null comment 'key', tag string default 'a' || 'b',
      index by_tag (tag) inverted properties ('analyzer' = 'keyword'),
      v vector(float, 3), index near on (v) using vector comment 'graph')`);
    expect(table.columns).toMatchObject([{ notNull: true, comment: 'key' }, { default: { text: "'a' || 'b'" } }, {}]);
    expect(table.indexes).toMatchObject([
      { method: 'inverted', column: { name: 'tag' }, properties: [{ name: 'analyzer', value: 'keyword' }] },
      { method: 'vector', comment: 'graph' },
    ]);
  });

  it.each([
    ['create vector index if not exists i on table s.t (v)', { ifNotExists: true, index: { method: 'vector' } }],
    ['optimize s.t', { kind: 'optimize', table: { schema: 's' } }],
    [
      "show tables in s like 'a%' limit 3",
      { body: { from: [{ listing: { of: 'tables', schema: 's' } }], where: { name: '~~' } }, limit: { text: '3' } },
    ],
    ['desc table extended t', { body: { from: [{ listing: { of: 'table extended', table: { name: 't' } } }] } }],
    ['describe extended', { body: { from: [{ listing: { of: 'table', table: { name: 'extended' } } }] } }],
    ["select vector(1, 2), map('k', 1)", { body: { items: [{ expression: { kind: 'call' } }, {}] } }],
  ])('%s', (sql, expected) => {
    expect(parse(sql)).toMatchObject([expected]);
  });
});

describe('what is left out', () => {
  it.each([
    ['do $$ begin end $$', 'DO'],
    ['create or replace function f() returns int as $$ select 1 $$ language sql', 'CREATE FUNCTION'],
    ['create trigger x before insert on t execute function f()', 'CREATE TRIGGER'],
    ['drop domain d', 'DROP DOMAIN'],
    ['create table t (a int) partition by range (a)', 'CREATE TABLE ... PARTITION BY'],
    ["create table t (a int) comment 'c' inherits (u)", 'CREATE TABLE ... INHERITS'],
    ['create index on t using gin (a)', 'index method "gin"'],
    ["copy t from 'rows.csv'", 'COPY with a file or a program on the server'],
  ])('%s', (sql, feature) => {
    expect(errorOf(sql)).toMatchObject({
      code: '0A000',
      message: `${feature} is not supported`,
      fields: { hint: expect.any(String) },
    });
  });
});

describe('size', () => {
  it.each([
    ['parentheses', `select ${'('.repeat(50_000)}1${')'.repeat(50_000)}`],
    ['subqueries', `${'select * from ('.repeat(5000)}select 1${') s'.repeat(5000)}`],
    ['scalar subqueries', `${'select ('.repeat(5000)}1${')'.repeat(5000)}`],
    ['calls', `select ${'f('.repeat(5000)}1${')'.repeat(5000)}`],
    ['prefixes', `select ${'not '.repeat(50_000)}a`],
    ['a sum', `select 1${' + 1'.repeat(50_000)}`],
    ['unions', `select 1${' union select 1'.repeat(5000)}`],
    ['joins', `select * from t${' cross join t'.repeat(5000)}`],
    ['arrays', `select array${'['.repeat(50_000)}`],
    ['EXPLAIN', 'explain '.repeat(50_000)],
  ])('refuses too many levels of %s', (_, sql) => {
    expect(errorOf(sql).code).toBe('54001');
  });

  it('keeps long lists flat', () => {
    const terms = Array.from({ length: 50_000 }, (_, index) => `a = ${index}`);
    expect(parseExpression(terms.join(' or ')).operands).toHaveLength(terms.length);
    expect(parseExpression(`b in (${terms})`).list).toHaveLength(terms.length);
    expect(parse(`values (${terms.join('), (')})`)[0].body.rows).toHaveLength(terms.length);
  });
});
