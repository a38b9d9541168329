import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { readUtf8 } from '../../core/types/input.ts';
import type { BindRequest } from '../../engine/session/client.ts';

/** One framed message. `type` is its first byte as a character. */
export interface Frame {
  readonly type: string;
  readonly body: Buffer;
}

export type StartupPacket =
  | { readonly kind: 'encryption'; readonly method: 'tls' | 'gssapi' }
  | { readonly kind: 'cancel'; readonly processId: number; readonly secret: number }
  | { readonly kind: 'startup'; readonly minorVersion: number; readonly parameters: ReadonlyMap<string, string> };

export interface ParseMessage {
  readonly name: string;
  readonly sql: string;
  readonly parameterOids: readonly number[];
}

/** What Describe and Close name. */
export interface Target {
  readonly kind: 'statement' | 'portal';
  readonly name: string;
}

const CANCEL_REQUEST = 80877102;
const SSL_REQUEST = 80877103;
const GSS_REQUEST = 80877104;

export function protocolViolation(message: string): SqlError {
  return new SqlError(SqlState.ProtocolViolation, message);
}

/** Reads the fields of one message. Unlike pg-protocol's reader, it refuses to run past the end. */
class Fields {
  readonly #body: Buffer;
  #offset = 0;

  constructor(body: Buffer) {
    this.#body = body;
  }

  #advance(count: number): number {
    const start = this.#offset;
    if (count < 0 || start + count > this.#body.length) throw protocolViolation('insufficient data left in message');
    this.#offset += count;
    return start;
  }

  byte(): number {
    return this.#body[this.#advance(1)];
  }

  uint16(): number {
    return this.#body.readUInt16BE(this.#advance(2));
  }

  int32(): number {
    return this.#body.readInt32BE(this.#advance(4));
  }

  bytes(count: number): Buffer {
    return this.#body.subarray(this.#advance(count), this.#offset);
  }

  string(): string {
    if (this.#body[this.#offset] === 0) {
      this.#offset++;
      return '';
    }
    const end = this.#body.indexOf(0, this.#offset);
    if (end < 0) throw protocolViolation('invalid string in message');
    const text = readUtf8(this.bytes(end - this.#offset));
    this.#offset++;
    return text;
  }

  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.uint16(); count > 0; count--) items.push(readItem());
    return items;
  }

  isBinary(): boolean {
    const code = this.uint16();
    if (code > 1) throw new SqlError(SqlState.InvalidParameterValue, `unsupported format code: ${code}`);
    return code === 1;
  }

  value(): Buffer | null {
    const size = this.int32();
    return size === -1 ? null : this.bytes(size);
  }

  /** Hands back `message` once it is certain that it took the whole body. */
  finish<Message>(message: Message): Message {
    if (this.#offset !== this.#body.length) throw protocolViolation('invalid message format');
    return message;
  }
}

export function readStartup(body: Buffer): StartupPacket {
  const fields = new Fields(body);
  const code = fields.int32();
  if (code === SSL_REQUEST) return fields.finish({ kind: 'encryption', method: 'tls' });
  if (code === GSS_REQUEST) return fields.finish({ kind: 'encryption', method: 'gssapi' });
  if (code === CANCEL_REQUEST) {
    return fields.finish({ kind: 'cancel', processId: fields.int32(), secret: fields.int32() });
  }
  const [majorVersion, minorVersion] = [code >>> 16, code & 0xffff];
  if (majorVersion !== 3) {
    throw new SqlError(
      SqlState.FeatureNotSupported,
      `unsupported frontend protocol ${majorVersion}.${minorVersion}: server supports 3.0 to 3.0`,
    );
  }
  const parameters = new Map<string, string>();
  for (let name = fields.string(); name !== ''; name = fields.string()) parameters.set(name, fields.string());
  return fields.finish({ kind: 'startup', minorVersion, parameters });
}

/** The body of Query or CopyFail. */
export function readString(body: Buffer): string {
  const fields = new Fields(body);
  return fields.finish(fields.string());
}

/** The body of Sync or Flush. */
export function readNothing(body: Buffer): void {
  new Fields(body).finish(null);
}

export function readParse(body: Buffer): ParseMessage {
  const fields = new Fields(body);
  return fields.finish({
    name: fields.string(),
    sql: fields.string(),
    parameterOids: fields.list(() => fields.int32() >>> 0),
  });
}

export function readBind(body: Buffer): BindRequest {
  const fields = new Fields(body);
  return fields.finish({
    portal: fields.string(),
    statement: fields.string(),
    binaryParameters: fields.list(() => fields.isBinary()),
    parameters: fields.list(() => fields.value()),
    binaryResults: fields.list(() => fields.isBinary()),
  });
}

/** A `rowLimit` of 0 is no limit. */
export function readExecute(body: Buffer): { readonly portal: string; readonly rowLimit: number } {
  const fields = new Fields(body);
  const portal = fields.string();
  const rowLimit = fields.int32();
  return fields.finish({ portal, rowLimit: Math.max(rowLimit, 0) });
}

export function readTarget(body: Buffer, messageName: 'DESCRIBE' | 'CLOSE'): Target {
  const fields = new Fields(body);
  const subtype = fields.byte();
  const name = fields.finish(fields.string());
  switch (String.fromCharCode(subtype)) {
    case 'S':
      return { kind: 'statement', name };
    case 'P':
      return { kind: 'portal', name };
    default:
      throw protocolViolation(`invalid ${messageName} message subtype ${subtype}`);
  }
}
