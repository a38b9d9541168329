import { readFileSync } from 'node:fs';
import { loadModule, parseSync } from 'libpg-query';
import { parse as parseWithPgsqlAst } from 'pgsql-ast-parser';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse, parseExpression } from './parse.ts';

const corpus = readFileSync(new URL('testing/corpus.sql', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('--'));

function failureOf(parser, sql) {
  try {
    parser(sql);
    return null;
  } catch (error) {
    return error;
  }
}

function seededPicker(seed) {
  let state = seed;
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return choices[(state >>> 8) % choices.length];
  };
}

beforeAll(() => loadModule());

describe('the corpus', () => {
  it.each(corpus)('%s', (sql) => {
    expect(parseSync(sql).stmts).toHaveLength(1);
    expect(parse(sql)).toHaveLength(1);
  });

  it('splits into the statements that pgsql-ast-parser finds', () => {
    const readable = corpus.filter((sql) => !sql.includes('--') && failureOf(parseWithPgsqlAst, sql) === null);
    expect(readable.length).toBeGreaterThan(15);
    const script = readable.join(';\n');
    expect(parse(script)).toHaveLength(parseWithPgsqlAst(script).length);
  });

  it('never meets an internal error when a word is dropped or the text is cut', () => {
    for (const sql of corpus) {
      const words = sql.split(' ');
      for (const at of words.keys()) {
        for (const damaged of [words.slice(0, at), words.toSpliced(at, 1)]) {
          expect(failureOf(parse, damaged.join(' '))?.name ?? 'SqlError', damaged.join(' ')).toBe('SqlError');
        }
      }
    }
  });
});

describe('precedence', () => {
  const PREFIXES = ['', '', '', '', '', '', 'not', '-', '+', '~'];
  const SUFFIXES = [
    '',
    '',
    '',
    '',
    '',
    '',
    'is null',
    'is not true',
    '::text',
    'collate "C"',
    'in (1, 2)',
    '= any (z)',
  ];
  const INFIXES = [
    ...['or', 'and', '=', '<', '<>', '+', '-', '*', '/', '%', '^', '||', '->', '&', 'like', 'not ilike'],
    ...['is distinct from', 'between x + y and', 'not between x and', 'at time zone'],
  ];

  function generate(pick) {
    const operand = () => `${pick(PREFIXES)} ${pick(['a', 'b', 'c'])} ${pick(SUFFIXES)}`;
    return Array.from({ length: pick([1, 2, 3, 4]) }).reduce(
      (text) => `${text} ${pick(INFIXES)} ${operand()}`,
      operand(),
    );
  }

  const OPERATOR_WORDS = new Map([
    ['~~', 'like'],
    ['!~~*', 'not ilike'],
  ]);

  /** Parentheses around every node make PostgreSQL build the tree that we built. */
  function print(node) {
    return `(${printBare(node)})`;
  }

  function printBare(node) {
    const not = node.negated ? 'not' : '';
    switch (node.kind) {
      case 'column':
        return node.name;
      case 'operator':
        return `${node.left ? print(node.left) : ''} ${OPERATOR_WORDS.get(node.name) ?? node.name} ${print(node.right)}`;
      case 'and':
      case 'or':
        return node.operands.map(print).join(node.kind);
      case 'not':
        return `not ${print(node.operand)}`;
      case 'is':
        return `${print(node.operand)} is ${not} ${node.test}`;
      case 'distinct':
        return `${print(node.left)} is distinct from ${print(node.right)}`;
      case 'between':
        return `${print(node.operand)} ${not} between ${print(node.low)} and ${print(node.high)}`;
      case 'in-list':
        return `${print(node.operand)} in (1, 2)`;
      case 'quantified-array':
        return `${print(node.left)} = any (z)`;
      case 'cast':
        return `${print(node.operand)}::text`;
      case 'collate':
        return `${print(node.operand)} collate "C"`;
      case 'call':
        return `${print(node.args[1])} at time zone ${print(node.args[0])}`;
      default:
        throw new Error(`the generator makes no ${node.kind}`);
    }
  }

  function postgresTree(text) {
    return JSON.stringify(parseSync(`select (${text})`), (key, value) => (key === 'location' ? undefined : value));
  }

  it('agrees with libpg-query on generated expressions, and on which are errors', () => {
    const pick = seededPicker(1);
    let compared = 0;
    for (let round = 0; round < 3000; round++) {
      const text = generate(pick);
      const failure = failureOf(postgresTree, text);
      expect(failureOf(parseExpression, text)?.message, text).toBe(failure?.message);
      if (failure !== null) continue;
      expect(postgresTree(print(parseExpression(text))), text).toBe(postgresTree(text));
      compared++;
    }
    expect(compared).toBeGreaterThan(2000);
  });
});

describe('errors', () => {
  it.each([
    'selec 1',
    'select 1 +',
    'select * from',
    'select a b c',
    'select * form t',
    'select 1 from t order x',
    'select 1 from t where a = = b',
    'select (1, 2',
    'select from where',
    'select left from t',
    'select 1 day',
    'select ""',
    "select 'open",
    'select "open',
    'select $x$ open',
    'select /* open',
    "select 1 from from 'open",
    "select E'\\u12'",
    "select U&'\\12'",
    '(select 1 order by 1) order by 1',
    'select 1 fetch first 1 row with ties',
    'select * from a join b',
    'select * from (t)',
    'select * from a.b.c.d',
    'select sum(a) over (rows between current row and 1 preceding)',
    'select sum(a) over (rows unbounded following)',
    'select a::float(54)',
    'insert t values (1)',
    'insert into t values ()',
    'update t set a',
    'create table t (a)',
    'create table t (select int)',
    'create tabel t (a int)',
    'begin isolation level read',
    'copy t to stdout where a',
  ])('%s', (sql) => {
    const expected = failureOf(parseSync, sql);
    const actual = failureOf(parse, sql);
    expect(actual.message).toBe(expected.message);
    expect(actual.fields.position ?? 0).toBe(expected.sqlDetails.cursorPosition);
  });
});
