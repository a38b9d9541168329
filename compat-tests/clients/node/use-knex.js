import assert from 'node:assert/strict';
import connect from 'knex';
import { COUNT_SAMPLES, DATABASE_URL, show } from './report.js';

const library = {
  up: ({ schema }) =>
    schema
      .createTable('books', (table) => {
        table.increments();
        table.string('title', 30).notNullable().unique().comment('As printed');
        table.integer('buyer').references('customers.id').onDelete('SET NULL').index();
        table.enu('binding', ['paper', 'cloth']).defaultTo('paper');
        table.jsonb('details');
        table.timestamps(true, true);
      })
      .alterTable('books', (table) => {
        table.string('title', 60).notNullable().alter();
        table.renameColumn('details', 'facts');
      }),
  down: ({ schema }) => schema.dropTable('books'),
};
const migrationSource = { getMigrations: () => ['library'], getMigrationName: String, getMigration: () => library };
const knex = connect({ client: 'pg', connection: DATABASE_URL, migrations: { migrationSource } });

assert.deepEqual(await knex.migrate.latest(), [1, ['library']]);
assert.deepEqual((await knex.migrate.latest())[1], []);
for (const table of ['books', 'samples']) show(table, Object.entries(await knex(table).columnInfo()).sort());

await knex('samples').insert(await knex('samples'));
show('written back', (await knex.raw(COUNT_SAMPLES)).rows);

await knex.transaction(async (transaction) => {
  await transaction('books').insert([{ title: 'Emma', buyer: 1, facts: { pages: 474 } }, { title: 'Kim' }]);
  const scroll = transaction.transaction((inner) => inner('books').update({ binding: 'scroll' }));
  await assert.rejects(scroll, { code: '23514' });
});
show('upsert', await knex('books').insert({ title: 'Kim', buyer: 2 }).onConflict('title').merge().returning('id'));
const bought = knex('books').join('customers', 'buyer', 'customers.id').select('title', 'name');
show('bought', await bought.whereJsonSupersetOf('facts', { pages: 474 }));

await knex.migrate.rollback();
assert.equal(await knex.schema.hasTable('books'), false);
await knex.destroy();
