import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { TEXT } from '../../core/types/sql-type.ts';
import type { DatabaseDefinition } from '../catalog/definitions.ts';
import type * as Ast from '../parser/ast.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import { type Command, resultColumn } from '../session/command.ts';
import { listedRows } from '../session/rows.ts';
import { SETTINGS } from '../session/settings/declarations.ts';
import type { Setting } from '../session/settings/setting.ts';
import type { StatementContext } from '../session/statement-context.ts';

export function changeSetting(context: StatementContext, statement: Ast.StatementOf<'set' | 'reset' | 'show'>): void {
  const { session } = context;
  if (statement.name === null) {
    session.settings.resetAll();
    return;
  }
  const { values, local } = statement.kind === 'set' ? statement : { values: [], local: false };
  if (local) context.warnOutsideBlock('SET LOCAL');
  const setting = session.settings.changeable(statement.name);
  session.setFromText(setting, values.length === 0 ? null : joinValues(setting, values), local);
}

export function changeDefaultSetting(
  { session, transaction }: StatementContext,
  database: DatabaseDefinition,
  { name, values }: Extract<Ast.AlterAction, { kind: 'set-default-setting' }>,
): void {
  const setting = name === null ? null : session.settings.changeable(name);
  const settings = (database.settings ?? []).filter(
    ([other]) => setting && other.toLowerCase() !== setting.name.toLowerCase(),
  );
  if (setting && values.length > 0) {
    const value = joinValues(setting, values);
    // A bad value would shut every later connection out.
    setting.format.parse(value, setting.name);
    settings.push([setting.name, value]);
  }
  transaction.define({ ...database, settings });
}

function joinValues({ name, list }: Setting, values: readonly string[]): string {
  if (!list && values.length > 1)
    throw new SqlError(SqlState.InvalidParameterValue, `SET ${name} takes only one argument`);
  return (list === 'names' ? values.map(quoteIdentifier) : values).join(', ');
}

const ALL_COLUMNS = ['name', 'setting', 'description'].map((name) => resultColumn(name, TEXT));

/** A null name stands for ALL. */
export function show(name: string | null): Command {
  return {
    describe: ({ session }) => (name === null ? ALL_COLUMNS : [resultColumn(session.settings.named(name).name, TEXT)]),
    run({ session: { settings } }) {
      if (name !== null)
        return { tag: 'SHOW', rows: listedRows([{ type: TEXT }], [[settings.show(settings.named(name))]]) };
      const sorted = [...SETTINGS].sort(([a], [b]) => (a < b ? -1 : 1));
      const rows = sorted.map(([, setting]) => [setting.name, settings.show(setting), setting.summary]);
      return { tag: 'SHOW', rows: listedRows(ALL_COLUMNS, rows) };
    },
  };
}
