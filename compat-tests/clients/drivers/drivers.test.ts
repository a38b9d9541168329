/** The drivers and ORMs of other languages, as Debian packages them. install.sh installs them. */
import { test } from 'vitest';
import { startBothServers } from '../both-servers.ts';

const { JDBC_JAR = '/usr/share/java/postgresql.jar', PYTHON = '/usr/bin/python3' } = process.env;
const expectAlike = await startBothServers(new URL('.', import.meta.url));

test.each([
  ['JDBC', ['java', '-cp', JDBC_JAR, 'Jdbc.java']],
  ['psycopg 2', [PYTHON, 'use_psycopg2.py']],
  ['psycopg 3', [PYTHON, 'use_psycopg3.py']],
  ['asyncpg', [PYTHON, 'use_asyncpg.py']],
  ['SQLAlchemy with pandas', [PYTHON, 'use_sqlalchemy.py']],
  ['Django', [PYTHON, 'use_django.py']],
  ['psqlODBC', [PYTHON, 'use_odbc.py']],
  ['ActiveRecord', ['ruby', 'use_active_record.rb']],
  ['pgcli', [PYTHON, 'use_pgcli.py']],
])('%s sees what it sees on PostgreSQL', (_, command) => expectAlike(...command));
