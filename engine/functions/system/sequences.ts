import { BOOL, INT8, OID, TEXT } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { strictAt, waiting } from '../define.ts';
import { CHANGES_CONNECTION, connectionOf, READS_CONNECTION } from './connected.ts';

export const NEXTVAL_BY_NAME = 'nextval(text)';
/** What a stored default calls, so that it follows its sequence through a rename. */
export const NEXTVAL_BY_ID = 'nextval(oid)';

const NAMES = [TEXT, OID];

export const sequenceFunctions: Family = {
  title: 'Sequences',
  notes:
    'A sequence is given by its name or its OID. No rollback takes back what these do. The examples follow `CREATE TABLE orders (id serial)`.',
  functions: [
    {
      name: 'nextval',
      summary: 'Advances a sequence and returns its new value.',
      examples: [{ sql: "nextval('orders_id_seq') > 0", result: 't' }],
      overloads: NAMES.map((name) =>
        waiting([name], INT8, (site) => (sequence) => connectionOf(site).sequences.next(sequence)),
      ),
    },
    {
      name: 'currval',
      summary: 'What `nextval` last gave this session for a sequence.',
      examples: [{ sql: "nextval('orders_id_seq') = currval('orders_id_seq')", result: 't' }],
      overloads: NAMES.map((name) =>
        strictAt(
          [name],
          INT8,
          (site) => (sequence) => connectionOf(site).sequences.current(sequence),
          CHANGES_CONNECTION,
        ),
      ),
    },
    {
      name: 'lastval',
      summary: 'What `nextval` last gave this session.',
      examples: [{ sql: "nextval('orders_id_seq') = lastval()", result: 't' }],
      overloads: [strictAt([], INT8, (site) => () => connectionOf(site).sequences.last(), CHANGES_CONNECTION)],
    },
    {
      name: 'setval',
      summary: 'Moves a sequence to a value. `nextval` then gives the one after it, or with `false` that very value.',
      examples: [{ sql: "setval('orders_id_seq', 42)", result: '42' }],
      overloads: NAMES.flatMap((name) => [
        waiting(
          [name, INT8],
          INT8,
          (site) => (sequence, value) => connectionOf(site).sequences.set(sequence, value, true),
        ),
        waiting(
          [name, INT8, BOOL],
          INT8,
          (site) => (sequence, value, called) => connectionOf(site).sequences.set(sequence, value, called),
        ),
      ]),
    },
    {
      name: 'pg_get_serial_sequence',
      summary: 'The name of the sequence that a column owns, or NULL.',
      examples: [{ sql: "pg_get_serial_sequence('orders', 'id')", result: 'public.orders_id_seq' }],
      overloads: [
        strictAt(
          [TEXT, TEXT],
          TEXT,
          (site) => (table, column) => connectionOf(site).sequences.ownedBy(table, column),
          READS_CONNECTION,
        ),
      ],
    },
  ],
};
