import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { eq, relations, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import * as core from 'drizzle-orm/pg-core';
import { DATABASE_URL, show } from './report.js';

const { pushSchema } = createRequire(import.meta.url)('drizzle-kit/api');

const library = core.pgSchema('library');
const binding = library.enum('binding', ['paper', 'cloth']);
const authors = library.table('authors', {
  id: core.serial().primaryKey(),
  name: core.varchar({ length: 30 }).notNull().unique(),
});
const books = library.table(
  'books',
  {
    id: core.integer().primaryKey().generatedAlwaysAsIdentity(),
    author: core.integer().references(() => authors.id, { onDelete: 'cascade' }),
    binding: binding(),
    price: core.numeric({ precision: 8, scale: 2 }),
    copies: core.bigint({ mode: 'bigint' }),
    available: core.boolean().default(true),
    token: core.uuid().defaultRandom(),
    added: core.timestamp({ withTimezone: true }).defaultNow(),
    details: core.jsonb(),
    topics: core.text().array(),
  },
  (table) => [core.index('books_by_author').on(table.author), core.check('priced', sql`${table.price} > 0`)],
);
const schema = {
  library,
  binding,
  authors,
  books,
  ofAuthors: relations(authors, ({ many }) => ({ books: many(books) })),
  ofBooks: relations(books, ({ one }) => ({
    writer: one(authors, { fields: [books.author], references: [authors.id] }),
  })),
};
const db = drizzle(DATABASE_URL, { schema });

/** drizzle-kit draws a spinner, whose frames depend on timing. */
async function plan() {
  const { write } = process.stdout;
  process.stdout.write = () => true;
  const changes = await pushSchema(schema, db, ['library']);
  process.stdout.write = write;
  return changes;
}

const changes = await plan();
show('first push', changes.statementsToExecute);
await changes.apply();
assert.deepEqual((await plan()).statementsToExecute, []);

const book = {
  author: 1,
  binding: 'cloth',
  price: '9.99',
  copies: 9007199254740993n,
  token: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
  added: new Date('2024-02-29T12:00:00.5Z'),
  details: { pages: 880 },
  topics: ['town', 'a "b"'],
};
await db.transaction(async (transaction) => {
  await transaction.insert(authors).values({ name: 'Eliot' });
  assert.deepEqual(await transaction.insert(books).values(book).returning(), [{ id: 1, available: true, ...book }]);
  const free = transaction.transaction((inner) => inner.update(books).set({ price: '0' }).where(eq(books.id, 1)));
  await assert.rejects(free, (error) => error.cause.code === '23514');
});
show('nested', await db.query.authors.findMany({ with: { books: { limit: 2, with: { writer: true } } } }));
await db.$client.end();
