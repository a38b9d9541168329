import assert from 'node:assert/strict';
import postgres from 'postgres';
import { COUNT_SAMPLES, DATABASE_URL, show } from './report.js';

const sql = postgres(DATABASE_URL, { max: 2 });

const samples = [...(await sql`SELECT * FROM samples ORDER BY flag`)];
show('samples', samples);
await sql`INSERT INTO samples ${sql(samples)}`;
show('written back', [...(await sql.unsafe(COUNT_SAMPLES))]);

await sql.begin(async (transaction) => {
  await Promise.all(['Cy', 'Di'].map((name) => transaction`INSERT INTO customers ${transaction({ name })}`));
  const orphan = transaction.savepoint((inner) => inner`INSERT INTO orders (customer_id) VALUES (${99})`);
  await assert.rejects(orphan, { code: '23503', constraint_name: 'orders_customer_id_fkey' });
});
for await (const page of sql`SELECT id, name FROM customers WHERE id IN ${sql([1, 3, 4])} ORDER BY id`.cursor(2)) {
  show('page', [...page]);
}

const orders = async () => [...(await sql`SELECT * FROM orders WHERE line > ${1} ORDER BY line`)];
show('before a migration', await orders());
await sql`ALTER TABLE orders ADD COLUMN paid bool`;
show('after it', await orders());
await sql.end();
