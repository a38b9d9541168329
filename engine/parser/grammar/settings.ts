import type { SettingStatement, TransactionStatement } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { optionValue, string } from './literals.ts';
import { dottedNames } from './names.ts';
import { setConstraints, transactionModes } from './transactions.ts';
import { intervalType } from './types.ts';

/** Settings that the standard names with keywords. */
const SPELLED_OUT = {
  'time zone': 'timezone',
  'transaction isolation level': 'transaction_isolation',
  'session authorization': 'session_authorization',
  'xml option': 'xmloption',
  schema: 'search_path',
  names: 'client_encoding',
  role: 'role',
} as const;

function settingName(p: Cursor): string {
  return dottedNames(p)
    .map((part) => part.name)
    .join('.');
}

/** Whether the word here is the name in `name = value`, and so no keyword. */
function atAssignment(p: Cursor): boolean {
  return p.at('=', 1) || p.at('to', 1) || p.at('.', 1);
}

/** After SET. */
export function set(p: Cursor): SettingStatement | TransactionStatement {
  const hasScope = !atAssignment(p) && !p.at('session authorization') && !p.at('session characteristics');
  const local = hasScope && p.acceptAny(['local', 'session']) === 'local';
  if (!atAssignment(p)) {
    if (p.accept('constraints')) return setConstraints(p);
    const transaction = p.acceptAny(['transaction', 'session characteristics as transaction']);
    if (transaction !== null) {
      if (p.atStatementEnd()) throw p.unexpected();
      return { kind: 'set-transaction', session: transaction !== 'transaction', modes: transactionModes(p) };
    }
    const phrase = p.acceptAny(['time zone', 'session authorization', 'xml option', 'schema', 'names', 'role']);
    if (phrase !== null) return { kind: 'set', name: SPELLED_OUT[phrase], values: spelledOutValue(p, phrase), local };
  }
  const name = settingName(p);
  if (p.at('from current')) throw p.unsupported('SET ... FROM CURRENT');
  p.expectAny(['=', 'to']);
  if ((name.includes('.') || name === 'query_tag') && atFreeText(p))
    return { kind: 'set', name, values: [freeText(p)], local };
  return { kind: 'set', name, values: p.accept('default') ? [] : p.list(optionValue), local };
}

/** The Lakehouse dialect needs no quotes around a value such as `Europe/Oslo` or `2031-04-09`. */
function atFreeText(p: Cursor): boolean {
  const after = p.peek(p.at('-') || p.at('+') ? 2 : 1);
  return (
    !p.atStatementEnd() &&
    (p.token.suffix !== undefined || !(after.kind === 'end' || after.key === ';' || after.key === ','))
  );
}

function freeText(p: Cursor): string {
  const { position } = p;
  while (!p.atStatementEnd()) {
    if (p.token.kind === 'invalid') throw p.unexpected();
    p.advance();
  }
  return p.textFrom(position);
}

function spelledOutValue(p: Cursor, phrase: keyof typeof SPELLED_OUT): string[] {
  if (p.accept('default') || (phrase === 'names' && p.atStatementEnd())) return [];
  if (phrase !== 'time zone') return [optionValue(p)];
  if (p.accept('local')) return [];
  if (!p.accept('interval')) return [optionValue(p)];
  const text = string(p);
  const fields = intervalType(p, p.position).intervalFields;
  const unit = fields !== undefined && /^\s*[-+]?[\d.]+\s*$/.test(text) ? ` ${fields.to}` : '';
  return [`INTERVAL '${text}${unit}'`];
}

/** After SHOW or RESET. */
export function settingCommand(p: Cursor, kind: 'show' | 'reset'): SettingStatement {
  if (p.accept('all')) return { kind, name: null };
  const phrase = p.acceptAny(['time zone', 'transaction isolation level', 'session authorization']);
  return { kind, name: phrase === null ? settingName(p) : SPELLED_OUT[phrase] };
}

export function discard(p: Cursor): SettingStatement {
  const target = p.expectAny(['all', 'plans', 'sequences', 'temp', 'temporary']);
  return { kind: 'discard', target: target === 'temporary' ? 'temp' : target };
}
