import type { ErrorFields } from '../../core/errors.ts';
import type { SqlState } from '../../core/sql-state.ts';
import { typeLength, typeModifier, typeOid } from '../../core/types/type-info.ts';
import type { CopyFormat, Notice, ResultColumn, TransactionStatus } from '../../engine/session/client.ts';
import type { Outbox } from './outbox.ts';

/** The messages that have no body. */
export const Signal = {
  ParseComplete: '1',
  BindComplete: '2',
  CloseComplete: '3',
  CopyDone: 'c',
  EmptyQueryResponse: 'I',
  NoData: 'n',
  PortalSuspended: 's',
} as const;

const STATUS_LETTERS = { idle: 'I', open: 'T', failed: 'E' } as const;

const TEXT_FIELDS = [
  ['D', 'detail'],
  ['H', 'hint'],
  ['W', 'context'],
  ['s', 'schema'],
  ['t', 'table'],
  ['c', 'column'],
  ['n', 'constraint'],
  ['R', 'routine'],
] as const;

export interface Report {
  readonly severity: Notice['severity'] | 'ERROR' | 'FATAL';
  readonly code: SqlState;
  readonly message: string;
  readonly fields: ErrorFields;
}

export function writeSignal(out: Outbox, signal: (typeof Signal)[keyof typeof Signal]): void {
  out.end(out.begin(signal));
}

export function writeNegotiateProtocolVersion(out: Outbox, unknownOptions: readonly string[]): void {
  const start = out.begin('v');
  out.int32(3 << 16);
  out.int32(unknownOptions.length);
  for (const name of unknownOptions) out.string(name);
  out.end(start);
}

export function writeAuthenticationOk(out: Outbox): void {
  const start = out.begin('R');
  out.int32(0);
  out.end(start);
}

export function writeBackendKeyData(out: Outbox, processId: number, secretKey: number): void {
  const start = out.begin('K');
  out.int32(processId);
  out.int32(secretKey);
  out.end(start);
}

export function writeParameterStatus(out: Outbox, name: string, value: string): void {
  const start = out.begin('S');
  out.string(name);
  out.string(value);
  out.end(start);
}

export function writeReadyForQuery(out: Outbox, status: TransactionStatus): void {
  const start = out.begin('Z');
  out.text(STATUS_LETTERS[status]);
  out.end(start);
}

export function writeParameterDescription(out: Outbox, oids: readonly number[]): void {
  const start = out.begin('t');
  out.int16(oids.length);
  for (const oid of oids) out.int32(oid);
  out.end(start);
}

export function writeRowDescription(out: Outbox, columns: readonly ResultColumn[]): void {
  const start = out.begin('T');
  out.int16(columns.length);
  for (const { name, type, tableId, columnId, binary } of columns) {
    out.string(name);
    out.int32(tableId);
    out.int16(columnId);
    out.int32(typeOid(type));
    out.int16(typeLength(type));
    out.int32(typeModifier(type));
    out.int16(Number(binary));
  }
  out.end(start);
}

export function writeCommandComplete(out: Outbox, tag: string): void {
  const start = out.begin('C');
  out.string(tag);
  out.end(start);
}

export function writeCopyResponse(out: Outbox, direction: 'in' | 'out', { binary, columnCount }: CopyFormat): void {
  const start = out.begin(direction === 'in' ? 'G' : 'H');
  out.byte(Number(binary));
  out.int16(columnCount);
  for (let column = 0; column < columnCount; column++) out.int16(Number(binary));
  out.end(start);
}

export function writeCopyData(out: Outbox, bytes: Uint8Array, from: number, to: number): void {
  const start = out.begin('d');
  out.bytes(bytes, from, to);
  out.end(start);
}

export function writeNotification(out: Outbox, processId: number, channel: string, payload: string): void {
  const start = out.begin('A');
  out.int32(processId);
  out.string(channel);
  out.string(payload);
  out.end(start);
}

/** An ErrorResponse or a NoticeResponse. `sql` is the text that its position points into. */
export function writeReport(out: Outbox, { severity, code, message, fields }: Report, sql: string): void {
  const field = (letter: string, value: string | undefined): void => {
    if (value !== undefined) out.string(letter + value);
  };
  const start = out.begin(severity === 'ERROR' || severity === 'FATAL' ? 'E' : 'N');
  field('S', severity);
  field('V', severity);
  field('C', code);
  field('M', message);
  if (fields.position !== undefined) field('P', String(countCharacters(sql, fields.position) + 1));
  for (const [letter, name] of TEXT_FIELDS) field(letter, fields[name]);
  out.byte(0);
  out.end(start);
}

/** The code points in the first `units` UTF-16 units of `text`. */
function countCharacters(text: string, units: number): number {
  let count = 0;
  for (let index = 0; index < units; index++) {
    const isLowSurrogate = (text.charCodeAt(index) & 0xfc00) === 0xdc00;
    if (!isLowSurrogate) count++;
  }
  return count;
}
