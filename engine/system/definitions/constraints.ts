import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ForeignKeyDefinition, ReferentialAction, TableDefinition } from '../../catalog/definitions.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import type { ConstraintEntry } from '../objects.ts';
import { includedText } from './indexes.ts';
import { columnList, storedText } from './stored.ts';

export const ACTION_WORDS: Readonly<Record<ReferentialAction, string>> = {
  noAction: 'NO ACTION',
  restrict: 'RESTRICT',
  cascade: 'CASCADE',
  setNull: 'SET NULL',
  setDefault: 'SET DEFAULT',
};

const DEFERRALS = { notDeferrable: '', immediate: ' DEFERRABLE', deferred: ' DEFERRABLE INITIALLY DEFERRED' } as const;

export function constraintDefinition(
  { kind, table, definition }: ConstraintEntry,
  catalog: DatabaseCatalog,
  pretty: boolean,
): string {
  if (kind === 'key') {
    const words = isPrimaryKey(definition)
      ? 'PRIMARY KEY'
      : `UNIQUE${definition.nullsNotDistinct ? ' NULLS NOT DISTINCT' : ''}`;
    const key = `${words} (${columnList(table, definition.columns)})${includedText(table, definition)}`;
    return `${key}${deferralText(definition)}${definition.unique ? '' : ' DISABLE NOVALIDATE'}`;
  }
  const text =
    kind === 'check'
      ? `CHECK (${storedText(definition.condition, table, catalog, pretty)})`
      : foreignKeyText(table, definition, catalog);
  return definition.notValid ? `${text} NOT VALID` : text;
}

export function foreignKeyText(child: TableDefinition, key: ForeignKeyDefinition, catalog: DatabaseCatalog): string {
  const parent = catalog.table(key.parent);
  const on = (event: string, action: ReferentialAction) =>
    action === 'noAction' ? '' : ` ON ${event} ${ACTION_WORDS[action]}`;
  return [
    `FOREIGN KEY (${columnList(child, key.columns)}) REFERENCES `,
    `${catalog.displayName('relation', parent.schema, parent.name)}(${columnList(parent, key.parentColumns)})`,
    key.match === 'full' ? ' MATCH FULL' : '',
    on('UPDATE', key.onUpdate),
    on('DELETE', key.onDelete),
    deferralText(key),
  ].join('');
}

export function deferralOf({ kind, definition }: ConstraintEntry): ForeignKeyDefinition['deferral'] {
  return (kind !== 'check' && definition.deferral) || 'notDeferrable';
}

export function deferralText({ deferral = 'notDeferrable' }: Partial<Pick<ForeignKeyDefinition, 'deferral'>>): string {
  return DEFERRALS[deferral];
}
