import { expect, onTestFinished, test } from 'vitest';
import { startLakewire } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const ACCOUNTS = 200;
const OPENING_BALANCE = 1000;
const TRANSFERS_EACH = 25;
const LEVELS = ['READ COMMITTED', 'READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'];
const RETRYABLE = ['40001', '40P01'];

const TOTALS = 'SELECT count(*), count(DISTINCT id), sum(balance) FROM accounts';
const OPENING_TOTALS = [[ACCOUNTS, ACCOUNTS, ACCOUNTS * OPENING_BALANCE].map(String)];
const BALANCES = 'SELECT id, balance FROM accounts ORDER BY id';
const UNEXPLAINED = `SELECT id FROM accounts
  WHERE balance <> ${OPENING_BALANCE} + (SELECT coalesce(sum(amount), 0) FROM ledger WHERE account = id)`;

async function transfer(connection, level, from, to, amount) {
  for (;;) {
    try {
      await connection.query(`BEGIN ISOLATION LEVEL ${level}`);
      await connection.query(`UPDATE accounts SET balance = balance - ${amount} WHERE id = ${from}`);
      await connection.query(`UPDATE accounts SET balance = balance + ${amount} WHERE id = ${to}`);
      await connection.query(`INSERT INTO ledger VALUES (${from}, -${amount}), (${to}, ${amount})`);
      return await connection.query('COMMIT');
    } catch (error) {
      if (!RETRYABLE.includes(Object(error).code)) throw error;
      await connection.query('ROLLBACK');
    }
  }
}

test('concurrent transfers keep their total at every snapshot, while merges run', async () => {
  const server = await startLakewire();
  onTestFinished(() => server.close());
  const open = () => SqlConnection.open(server.port);
  const [merger, reader, auditor] = await Promise.all([open(), open(), open()]);
  await merger.query(`CREATE TABLE accounts (id int PRIMARY KEY, balance bigint NOT NULL);
    CREATE TABLE ledger (account int, amount int);
    INSERT INTO accounts SELECT id, ${OPENING_BALANCE} FROM generate_series(1, ${ACCOUNTS}) id`);

  let busy = true;
  const tellers = LEVELS.map(async (level, teller) => {
    const connection = await open();
    for (let turn = 0; turn < TRANSFERS_EACH; turn++) {
      // The money comes from a few accounts, so that the tellers get in each other's way.
      await transfer(connection, level, 1 + ((turn + teller) % 5), 1 + ((turn * 37 + teller) % ACCOUNTS), 1 + turn);
    }
  });
  const meanwhile = async (step) => {
    let steps = 0;
    for (; busy; steps++) await step();
    expect(steps).toBeGreaterThan(1);
  };
  await Promise.all([
    Promise.all(tellers).finally(() => {
      busy = false;
    }),
    meanwhile(() => merger.query('OPTIMIZE accounts').then(() => merger.query('OPTIMIZE ledger'))),
    meanwhile(async () => expect(await reader.query(TOTALS)).toEqual(OPENING_TOTALS)),
    meanwhile(async () => {
      await auditor.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
      const balances = await auditor.query(BALANCES);
      expect(await auditor.query(UNEXPLAINED)).toEqual([]);
      expect(await auditor.query(TOTALS)).toEqual(OPENING_TOTALS);
      expect(await auditor.query(BALANCES)).toEqual(balances);
      await auditor.query('COMMIT');
    }),
  ]);

  expect(await reader.query('SELECT count(*) FROM ledger')).toEqual([[String(2 * LEVELS.length * TRANSFERS_EACH)]]);
  expect(await reader.query(UNEXPLAINED)).toEqual([]);
  expect(server.log()).not.toContain('ERROR');
});
