import assert from 'node:assert/strict';
import { Kysely, Migrator, PostgresDialect, sql } from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/postgres';
import pg from 'pg';
import { COUNT_SAMPLES, DATABASE_URL, show } from './report.js';

const db = new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: DATABASE_URL }) }) });
const payments = {
  up: ({ schema }) =>
    schema
      .alterTable('orders')
      .addColumn('paid', 'boolean', (column) => column.defaultTo(false))
      .execute(),
};
const migrator = new Migrator({ db, provider: { getMigrations: () => ({ payments }) } });
assert.deepEqual(await migrator.migrateToLatest(), {
  results: [{ migrationName: 'payments', direction: 'Up', status: 'Success' }],
});
assert.deepEqual(await migrator.migrateToLatest(), { results: [] });
show('tables', await db.introspection.getTables());

const samples = await db.selectFrom('samples').selectAll().execute();
for (const sample of samples) {
  const values = { ...sample, span: sql.val(sample.span), document: sql.val(sample.document) };
  await db.insertInto('samples').values(values).execute();
}
show('written back', (await sql.raw(COUNT_SAMPLES).execute(db)).rows);

const undone = db.transaction().execute(async (transaction) => {
  await transaction.deleteFrom('orders').execute();
  await transaction.insertInto('customers').values({ name: null }).execute();
});
await assert.rejects(undone, { code: '23502', column: 'name' });
const ordersOf = (query) =>
  jsonArrayFrom(query.selectFrom('orders').selectAll().whereRef('customer_id', '=', 'id').orderBy('line')).as('orders');
show('nested', await db.selectFrom('customers').select('name').select(ordersOf).orderBy('id').execute());
await db.destroy();
