import { BOOL, INT4, OID, TEXT } from '../../../core/types/sql-type.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { STABLE, strict, withOptional } from '../define.ts';
import { inquiry } from './services.ts';

function viewNamed(connection: ConnectionServices, name: string, pretty = false): string | null {
  return connection.catalog.view(connection.lookUp('regclass', [null, name])[0] ?? 0, pretty);
}

/** Clients call these on the rows of relations that are always empty here. */
function ofAbsent(name: string, objects: string, takesPretty = false): FunctionDeclaration {
  return {
    name,
    summary: `NULL, as for any unknown OID, since there are no ${objects}.`,
    examples: [{ sql: `${name}(0)`, result: null }],
    overloads: takesPretty
      ? withOptional(
          1,
          strict([OID, BOOL], TEXT, () => null, STABLE),
        )
      : [strict([OID], TEXT, () => null, STABLE)],
  };
}

export const definitionFunctions: Family = {
  title: 'Definitions of objects',
  notes:
    "These give SQL in PostgreSQL's wording, or NULL for an unknown OID. With `true` as the last argument, they leave out the parentheses that are not needed.",
  functions: [
    {
      name: 'pg_get_expr',
      summary:
        'The text of a default, a check, or the expressions or predicate of an index, from its column in `pg_catalog`.',
      examples: [
        {
          sql: "pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = 'orders'::regclass",
          result: "nextval('orders_id_seq'::regclass)",
        },
      ],
      overloads: withOptional(
        1,
        inquiry([TEXT, OID, BOOL], TEXT, ({ catalog }, handle, _, pretty = false) =>
          catalog.expression(handle, pretty),
        ),
      ),
    },
    {
      name: 'pg_get_constraintdef',
      summary: 'What follows `ADD CONSTRAINT name` in the statement that would make a constraint.',
      examples: [{ sql: 'pg_get_constraintdef(0)', result: null }],
      overloads: withOptional(
        1,
        inquiry([OID, BOOL], TEXT, ({ catalog }, id, pretty = false) => catalog.constraint(id, pretty)),
      ),
    },
    {
      name: 'pg_get_indexdef',
      summary: 'The statement that would make an index or, given a number above 0, that column of it.',
      examples: [{ sql: 'pg_get_indexdef(0, 1, true)', result: null }],
      overloads: [
        inquiry([OID], TEXT, ({ catalog }, id) => catalog.index(id, 0, false)),
        inquiry([OID, INT4, BOOL], TEXT, ({ catalog }, id, column, pretty) => catalog.index(id, column, pretty)),
      ],
    },
    {
      name: 'pg_get_viewdef',
      summary: 'The query of a view, given by OID or by name.',
      examples: [{ sql: "pg_get_viewdef('orders')", result: null }],
      overloads: [
        ...withOptional(
          1,
          inquiry([OID, BOOL], TEXT, ({ catalog }, id, pretty = false) => catalog.view(id, pretty)),
        ),
        ...withOptional(1, inquiry([TEXT, BOOL], TEXT, viewNamed)),
      ],
    },
    {
      name: 'pg_get_function_arguments',
      aliases: ['pg_get_function_identity_arguments'],
      summary: 'The parameters of a function.',
      examples: [{ sql: "pg_get_function_arguments('repeat'::regproc)", result: 'text, integer' }],
      overloads: [inquiry([OID], TEXT, ({ catalog }, id) => catalog.signature(id)?.params ?? null)],
    },
    {
      name: 'pg_get_function_result',
      summary: 'The result type of a function.',
      examples: [{ sql: "pg_get_function_result('repeat'::regproc)", result: 'text' }],
      overloads: [inquiry([OID], TEXT, ({ catalog }, id) => catalog.signature(id)?.result ?? null)],
    },
    ofAbsent('pg_get_functiondef', 'functions written in SQL'),
    ofAbsent('pg_get_function_sqlbody', 'functions written in SQL'),
    ofAbsent('pg_get_triggerdef', 'triggers', true),
    ofAbsent('pg_get_ruledef', 'rules but those of views', true),
    ofAbsent('pg_get_partkeydef', 'tables with `PARTITION BY`'),
    ofAbsent('pg_get_partition_constraintdef', 'tables with `PARTITION OF`'),
    ofAbsent('pg_get_statisticsobjdef', 'statistics objects'),
    ofAbsent('pg_get_statisticsobjdef_columns', 'statistics objects'),
  ],
};
