import { BOOL, TEXT } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { waiting } from '../define.ts';
import { connectionOf } from './connected.ts';

export const ingestionFunctions: Family = {
  title: 'Real-time ingestion',
  functions: [
    {
      name: 'lakewire_remove_writer',
      summary: 'Forgets the position of a writer in a table, and says whether there was one.',
      examples: [{ sql: "lakewire_remove_writer('orders', 'till-7')", result: 'f' }],
      overloads: [
        waiting([TEXT, TEXT], BOOL, (site) => (table, writer) => connectionOf(site).removeWriter(table, writer)),
      ],
    },
  ],
};
