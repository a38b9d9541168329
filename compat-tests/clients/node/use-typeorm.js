import assert from 'node:assert/strict';
import { ArrayContains, DataSource, EntitySchema } from 'typeorm';
import { DATABASE_URL, show } from './report.js';

const id = { type: 'int', primary: true, generated: true };
const Author = new EntitySchema({
  name: 'author',
  columns: { id, name: { type: 'varchar', length: 30, unique: true, comment: 'In full' } },
});
const bookWith = (columns) =>
  new EntitySchema({
    name: 'book',
    columns: {
      id: { type: 'uuid', primary: true, generated: 'uuid' },
      price: { type: 'numeric', precision: 8, scale: 2, default: 1 },
      copies: { type: 'bigint' },
      inPrint: { type: 'boolean', default: true },
      published: { type: 'date' },
      added: { type: 'timestamptz', createDate: true },
      cover: { type: 'bytea' },
      details: { type: 'jsonb', default: {} },
      topics: { type: 'text', array: true },
      ...columns,
    },
    relations: { author: { type: 'many-to-one', target: 'author', onDelete: 'CASCADE' } },
    indices: [{ columns: ['published'] }],
    checks: [{ expression: 'price > 0' }],
  });

async function synchronized(Book) {
  const source = new DataSource({ type: 'postgres', url: DATABASE_URL, entities: [Author, Book], synchronize: true });
  await source.initialize();
  assert.deepEqual((await source.driver.createSchemaBuilder().log()).upQueries, []);
  return source;
}

const first = await synchronized(bookWith({ binding: { type: 'enum', enum: ['paper'], default: 'paper' } }));
const book = {
  copies: '9007199254740993',
  published: '1971-12-01',
  cover: Buffer.from([0, 255]),
  details: { pages: 880 },
  topics: ['town'],
};
await first.transaction('SERIALIZABLE', async (manager) => {
  await manager.save('book', { ...book, author: await manager.save('author', { name: 'Eliot' }) });
  await assert.rejects(
    manager.transaction((inner) => inner.insert('author', { name: 'Eliot' })),
    { code: '23505' },
  );
});
await first.destroy();

const second = await synchronized(
  bookWith({
    binding: { type: 'enum', enum: ['cloth', 'paper'], default: 'paper' },
    stars: { type: 'int', default: 3 },
  }),
);
const query = { where: { topics: ArrayContains(['town']) }, relations: { author: true }, take: 5 };
const [found] = await second.manager.find('book', query);
assert.deepEqual(found, { ...found, ...book, binding: 'paper', stars: 3, author: { id: 1, name: 'Eliot' } });
for (const table of ['customers', 'orders', 'samples']) {
  const { columns, indices, foreignKeys, checks } = await second.createQueryRunner().getTable(table);
  show(table, [columns.sort((a, b) => a.name.localeCompare(b.name)), indices, foreignKeys, checks]);
}
await second.destroy();
