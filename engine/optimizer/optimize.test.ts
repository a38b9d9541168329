import { expect, test } from 'vitest';
import { somePlan } from '../plan/walk-plan.ts';
import { planOf, shapeOf } from './testing/library.ts';

// That these plans give the right rows is shown by compat-tests/sql/optimizer.
const CASES = {
  expressions: {
    'folds constants and compares dates as dates': `
      SELECT days FROM loans WHERE date '2024-01-31' + interval '1 month' > taken AND NOT days <> 3 * 7`,
    'leaves a failing constant for run time': 'SELECT CASE WHEN days > 0 THEN 1 ELSE 1 / 0 END FROM loans',
    'makes a list of many equalities': 'SELECT desk FROM loans WHERE days = 1 OR days = 2 OR days = 7 OR days = 9',
    'tests cheap terms first, but none ahead of its guard': `
      SELECT title FROM books WHERE title LIKE '%a%' AND pages > 1 AND 900 / (pages - 1) = 2 AND genre = 'verse'`,
    'reads nothing for a false filter': 'SELECT * FROM loans WHERE 1 = 0',
  },
  filters: {
    'carries a constant across equalities, into an aggregate': `
      SELECT name, n FROM readers JOIN (SELECT reader, count(*) AS n FROM loans GROUP BY reader) c ON reader = reader_id
      WHERE reader_id = 7`,
    'finds a key and filters within an OR': `
      SELECT count(*) FROM loans, books
      WHERE (book = book_id AND genre = 'verse' AND days < 5) OR (book = book_id AND genre = 'maps' AND days > 50)`,
    'makes an outer join inner': 'SELECT count(*) FROM readers LEFT JOIN towns ON town_id = home WHERE town > name',
    'drops an outer join that adds nothing': 'SELECT name FROM readers LEFT JOIN towns ON town_id = home',
    'keeps a volatile term where it was': 'SELECT town FROM readers, towns WHERE town_id = home AND random() < 0.5',
  },
  subqueries: {
    'hashes the small side of EXISTS': `
      SELECT name FROM readers WHERE home = 3 AND EXISTS (SELECT FROM loans WHERE reader = reader_id AND desk <> home)`,
    'makes NOT IN an anti join without NULLs': 'SELECT name FROM readers WHERE home NOT IN (SELECT town_id FROM towns)',
    'hashes NOT IN with NULLs': 'SELECT town FROM towns WHERE town_id NOT IN (SELECT sponsor FROM readers)',
    'counts zero for a missing group':
      'SELECT name, (SELECT count(*) FROM loans WHERE reader = reader_id) FROM readers',
    'aggregates only the groups that are wanted': `
      SELECT count(*) FROM loans, books
      WHERE book = book_id AND genre = 'verse' AND days > (SELECT 2 * avg(days) FROM loans WHERE book = book_id)`,
    'joins the distinct outer values for an inequality': `
      SELECT title, (SELECT count(*) FROM towns WHERE town_id > pages) FROM books`,
    'numbers rows for a lateral limit': `
      SELECT name, book FROM readers, LATERAL (SELECT book FROM loans WHERE reader = reader_id ORDER BY taken LIMIT 2) l`,
    'compares ALL with an extreme': 'SELECT title FROM books WHERE pages > ALL (SELECT days FROM loans)',
    'numbers outer rows that cannot be computed twice': `
      SELECT (SELECT sum(days * weight) FROM loans WHERE reader = id)
      FROM (SELECT reader_id AS id, random() AS weight FROM readers) r`,
    'runs a lateral function in the pipeline': 'SELECT title, n FROM books, generate_series(1, pages) n',
  },
  joins: {
    'streams the largest table past the others': `
      SELECT town, count(*) FROM towns, readers, books, loans
      WHERE town_id = home AND reader_id = reader AND book_id = book AND genre = 'verse' GROUP BY town`,
    'applies a selective IN before other joins': `
      SELECT name, days FROM loans JOIN readers ON reader = reader_id
      WHERE home IN (SELECT town_id FROM towns WHERE town = 'Ely')`,
    'orders joins across a subquery': `
      SELECT label FROM (SELECT book AS b, name || days AS label FROM loans JOIN readers ON reader = reader_id) l, books
      WHERE b = book_id AND genre = 'verse'`,
    'hashes an OR of keys': 'SELECT count(*) FROM loans JOIN readers ON reader = reader_id OR reader = sponsor',
    'hashes the members of arrays': 'SELECT count(*) FROM readers JOIN books ON book_id = ANY (ARRAY[home, sponsor])',
    'seeks the rows of a small IN': 'SELECT title FROM books WHERE book_id IN (SELECT book FROM loans LIMIT 3)',
    'seeks a few rows in an index': 'SELECT price FROM books JOIN copies ON copy_of = pages WHERE book_id = $1',
  },
  access: {
    'uses a key prefix and a range': 'SELECT price FROM copies WHERE branch < $2 AND copy_of = $1',
    'uses a key for a list': 'SELECT title FROM books WHERE book_id IN (3, 5, 8)',
    'uses an index on an expression': 'SELECT home FROM readers WHERE lower(name) = $1',
    'bounds a pattern by its start': "SELECT home FROM readers WHERE lower(name) LIKE 'ada love%e'",
    'uses a partial index for rows that it covers': 'SELECT name FROM readers WHERE sponsor = 5 AND home = 1',
    'uses it for no others, nor takes it as unique': 'SELECT (SELECT name FROM readers WHERE sponsor = 5)',
    'scans for a wide range': 'SELECT title FROM books WHERE book_id > 1000',
    'sorts only the top': 'SELECT title FROM books ORDER BY pages DESC LIMIT 10 OFFSET 5',
    'counts distinct values in two steps': 'SELECT desk, count(DISTINCT reader) FROM loans GROUP BY desk',
  },
};

for (const [topic, cases] of Object.entries(CASES)) {
  test(`plans for ${topic}`, async () => {
    const plans = Object.entries(cases).map(
      ([name, sql]) => `-- ${name}\n${sql.trim().replace(/\n +/g, '\n')}\n\n${shapeOf(sql)}\n`,
    );
    await expect(plans.join('\n')).toMatchFileSnapshot(`testing/plans/${topic}.txt`);
  });
}

test('with rules off, a subquery runs for each row', () => {
  const sql = 'SELECT name FROM readers WHERE EXISTS (SELECT FROM loans WHERE reader = reader_id)';
  expect(shapeOf(sql, false)).toContain('LateralJoin(mark');
  expect(shapeOf(sql)).not.toContain('LateralJoin');
});

test('takes two columns between two tables as one key', () => {
  expect(planOf('SELECT price FROM loans JOIN copies ON copy_of = book AND branch = desk').estimatedRows).toBeCloseTo(
    5e6,
  );
});

test('joins 64 tables without a cross product, however they are listed', () => {
  const numbers = Array.from({ length: 64 }, (_, index) => (index * 27) % 64);
  const links = numbers.filter((n) => n > 0).map((n) => `r${n}.sponsor = r${n - 1}.reader_id`);
  const plan = planOf(`SELECT count(*) FROM ${numbers.map((n) => `readers r${n}`)} WHERE ${links.join(' AND ')}`);
  expect(somePlan(plan, (node) => node.kind === 'join' && node.keys.length === 0)).toBe(false);
});

test('grows in step with a chain of subqueries that each read the one before', () => {
  const link = (n) => `LATERAL (SELECT max(home) AS home FROM readers WHERE sponsor > r${n}.home) r${n + 1}`;
  const lines = (links) =>
    shapeOf(`SELECT * FROM readers r0, ${Array.from({ length: links }, (_, n) => link(n))}`).split('\n').length;
  expect(lines(24)).toBeLessThan(3 * lines(12));
});
