/** The drivers and ORMs from npm. */
import { test } from 'vitest';
import { startBothServers } from '../both-servers.ts';

const expectAlike = await startBothServers(new URL('.', import.meta.url));

test.each(['pg', 'postgres', 'knex', 'sequelize', 'typeorm', 'drizzle', 'kysely'])(
  '%s sees what it sees on PostgreSQL',
  (client) => expectAlike(process.execPath, `use-${client}.js`),
);
