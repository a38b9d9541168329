import assert from 'node:assert/strict';
import { once } from 'node:events';
import pg from 'pg';
import { COUNT_SAMPLES, DATABASE_URL, show } from './report.js';

const pool = new pg.Pool({ connectionString: DATABASE_URL });
const client = await pool.connect();

const { rows: samples } = await client.query({ text: 'SELECT * FROM samples ORDER BY flag', rowMode: 'array' });
show('samples', samples);
const text = `INSERT INTO samples VALUES (${samples[0].map((_, index) => `$${index + 1}`)})`;
for (const values of samples) await client.query({ name: 'insert', text, values });
show('written back', (await client.query(COUNT_SAMPLES)).rows);

await client.query('BEGIN; DELETE FROM orders');
await assert.rejects(client.query('INSERT INTO customers (name) VALUES ($1)', ['Ada']), {
  code: '23505',
  table: 'customers',
  constraint: 'customers_name_key',
});
await client.query('ROLLBACK');
show('orders', (await pool.query('SELECT * FROM orders WHERE line = ANY($1) ORDER BY line', [[1, 3]])).rows);

await client.query('LISTEN news');
const [[notification]] = await Promise.all([once(client, 'notification'), pool.query("NOTIFY news, 'hello'")]);
assert.equal(notification.payload, 'hello');
client.release();
await pool.end();
