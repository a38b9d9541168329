import type { Random } from '../compat-tests/rig/random.ts';
import { lines } from './bike-hire.ts';
import type { Query, Workload } from './workload.ts';

const DOCUMENTS_PER_SCALE = 1_000_000;
const STATES = ['idle', 'charging', 'in use', 'faulty'];

function document(id: number, random: Random): string {
  const text = JSON.stringify({
    serial: id,
    device: `dock-${random.between(1, 800)}`,
    state: random.pick(STATES),
    position: { lat: random.between(59_000, 60_000) / 1000, lon: random.between(10_000, 11_000) / 1000 },
    slots: [random.between(0, 9), random.between(0, 9), random.between(0, 9)],
    charge: random.between(0, 10_000) / 100,
    online: random.chance(0.9),
  });
  return `"${text.replaceAll('"', '""')}"`;
}

const totals = (fields: string): string =>
  `SELECT state, max(serial) AS latest, sum(charge) AS charge FROM (${fields}) fields GROUP BY state ORDER BY state`;

/** Each engine parses a text once. Without OFFSET 0, PostgreSQL would do so for each field. */
const FROM_JSON: Query = {
  name: 'from-json',
  sql: totals(`SELECT r.* FROM (
    SELECT from_json(body, 'struct<serial:bigint, state:string, charge:decimal(8,2)>') AS r FROM documents) parsed`),
  spellings: {
    PostgreSQL: totals(`
      SELECT (j->>'serial')::bigint AS serial, j->>'state' AS state, (j->>'charge')::decimal(8,2) AS charge
      FROM documents, LATERAL (SELECT body::jsonb AS j OFFSET 0) parsed`),
    DuckDB: totals(`SELECT r.* FROM (
      SELECT from_json(body, '{"serial":"BIGINT","state":"VARCHAR","charge":"DECIMAL(8,2)"}') AS r FROM documents) parsed`),
  },
};

/** Reports from bicycle docks, as JSON text of about 140 bytes. */
export function documents(scale: number): Workload {
  const table = {
    name: 'documents',
    columns: 'id integer NOT NULL, body text NOT NULL',
    primaryKey: ['id'],
    foreignKeys: [],
    csv: () => lines(DOCUMENTS_PER_SCALE * scale, 'documents', (id, random) => [id, document(id, random)]),
  };
  return { title: `JSON, ${scale} million texts`, tables: [table], queries: [FROM_JSON] };
}
