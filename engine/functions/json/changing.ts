import { SqlError } from '../../../core/errors.ts';
import { unquoteJson } from '../../../core/json/parse.ts';
import { tokensOf } from '../../../core/json/scan.ts';
import { quoteJson } from '../../../core/json/tree.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { arrayOf, BOOL, INT4, JSONB, TEXT } from '../../../core/types/sql-type.ts';
import type { SqlArray } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { nullable, strict } from '../define.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { concatenate, deleteElement, deleteKeys, deletePath, insertAtPath, setPath } from './edits.ts';
import { inBothFlavors } from './flavors.ts';

function setPathLax(
  json: string | null,
  path: SqlArray<string> | null,
  value: string | null,
  create: boolean | null,
  onNull: string | null,
): string | null {
  if (json === null || path === null || create === null) return null;
  if (onNull !== null && (value !== null || onNull === 'use_json_null'))
    return setPath(json, path, value ?? 'null', create);
  if (onNull === 'delete_key') return deletePath(json, path);
  if (onNull === 'return_target') return json;
  if (onNull === 'raise_exception') throw new SqlError(SqlState.NullValueNotAllowed, 'JSON value must not be null');
  throw invalidParameter(
    'null_value_treatment must be "delete_key", "return_target", "use_json_null", or "raise_exception"',
  );
}

function stripNulls(json: string): string {
  const kept: string[] = [];
  for (const token of tokensOf(json)) {
    if (token === 'null' && kept.at(-1) === ':') kept.length -= 2;
    else if (token === '}' && kept.at(-1) === ',') kept[kept.length - 1] = token;
    else if (token.startsWith('"')) kept.push(quoteJson(unquoteJson(token)));
    else if (token !== ',' || (kept.at(-1) !== ',' && kept.at(-1) !== '{')) kept.push(token);
  }
  return kept.join('');
}

function pretty(json: string): string {
  let text = '';
  let depth = 0;
  let previous = ':';
  for (const token of tokensOf(json)) {
    const closes = token === ']' || token === '}';
    if (closes) depth--;
    if (closes || previous === ',' || previous === '[' || previous === '{') text += `\n${'    '.repeat(depth)}`;
    if (token === '[' || token === '{') depth++;
    text += token === ':' ? ': ' : token;
    checkTextLength(text.length);
    previous = token;
  }
  return text;
}

const PATH = arrayOf(TEXT);
const EDIT_NAMES = [{ name: 'jsonb_in' }, { name: 'path' }, { name: 'replacement' }];
const CREATE = { name: 'create_if_missing', default: true };

export const jsonChanging: Family = {
  title: 'Changing JSON',
  functions: [
    {
      name: '||',
      aliases: ['jsonb_concat'],
      summary: 'Merges two objects, the right one winning. Anything else is joined as arrays.',
      examples: [{ sql: `'{"a": 1, "b": 2}'::jsonb || '{"b": 3}'`, result: '{"a": 1, "b": 3}' }],
      overloads: [strict([JSONB, JSONB], JSONB, concatenate)],
    },
    {
      name: '-',
      summary: 'Removes members by key, strings from an array, or an element by position.',
      examples: [{ sql: `'{"a": 1, "b": 2}'::jsonb - 'a'`, result: '{"b": 2}' }],
      overloads: [
        strict([JSONB, TEXT], JSONB, (json, key) => deleteKeys(json, listOf([key]))),
        strict([JSONB, PATH], JSONB, deleteKeys),
        strict([JSONB, INT4], JSONB, deleteElement),
      ],
    },
    {
      name: '#-',
      summary: 'Removes the part at a path.',
      examples: [{ sql: `'{"a": [1, 2]}'::jsonb #- '{a,0}'`, result: '{"a": [2]}' }],
      overloads: [strict([JSONB, PATH], JSONB, deletePath)],
    },
    {
      name: 'jsonb_set',
      summary: 'Replaces the part at a path. A missing last step is added, unless the fourth argument is false.',
      examples: [{ sql: `jsonb_set('{"a": [1, 2]}', '{a,-1}', 'true')`, result: '{"a": [1, true]}' }],
      overloads: [{ ...strict([JSONB, PATH, JSONB, BOOL], JSONB, setPath), names: [...EDIT_NAMES, CREATE] }],
    },
    {
      name: 'jsonb_set_lax',
      summary:
        'As `jsonb_set`. For a NULL value it does as told: `use_json_null`, `delete_key`, `return_target` or `raise_exception`.',
      examples: [{ sql: `jsonb_set_lax('{"a": 1}', '{a}', NULL, true, 'delete_key')`, result: '{}' }],
      overloads: [
        {
          ...nullable([JSONB, PATH, JSONB, BOOL, TEXT], JSONB, setPathLax),
          names: [...EDIT_NAMES, CREATE, { name: 'null_value_treatment', default: 'use_json_null' }],
        },
      ],
    },
    {
      name: 'jsonb_insert',
      summary: 'Adds a new member, or an element before the one at a path; after it, if the fourth argument is true.',
      examples: [{ sql: `jsonb_insert('[1, 3]', '{1}', '2')`, result: '[1, 2, 3]' }],
      overloads: [
        {
          ...strict([JSONB, PATH, JSONB, BOOL], JSONB, insertAtPath),
          names: [...EDIT_NAMES, { name: 'insert_after', default: false }],
        },
      ],
    },
    ...inBothFlavors(
      'jsonb_strip_nulls',
      'Removes the members that are null, at every depth.',
      { sql: `jsonb_strip_nulls('{"a": null, "b": [null]}')`, result: '{"b": [null]}' },
      ({ type, finish }) => [strict([type], type, (json) => finish(stripNulls(json)))],
    ),
    {
      name: 'jsonb_pretty',
      summary: 'Prints a value on indented lines.',
      examples: [{ sql: "jsonb_pretty('[1]')", result: '[\n    1\n]' }],
      overloads: [strict([JSONB], TEXT, pretty)],
    },
  ],
};
