import { createConnection } from 'node:net';
import { BufferReader } from 'pg-protocol/dist/buffer-reader.js';

/** Frames any body as a message of any type, valid or not. */
export function message(type: string, body: string | Buffer = ''): Buffer {
  const bytes = Buffer.concat([Buffer.from(`${type}0000`), Buffer.from(body)]);
  bytes.writeInt32BE(bytes.length - 1, 1);
  return bytes;
}

function describeReport(reader: BufferReader): string {
  const fields: string[] = [];
  for (let field = reader.cstring(); field !== ''; field = reader.cstring()) {
    if ('SCMP'.includes(field[0])) fields.push(field.slice(1));
  }
  return fields.join(' ');
}

function describeColumn(reader: BufferReader): string {
  const [name, table, column] = [reader.cstring(), reader.int32(), reader.int16()];
  const type = [reader.int32(), reader.int16(), reader.int32(), reader.int16()];
  return `${name}(${table === 0 ? 'computed' : 'table'} ${column} ${type.join(' ')})`;
}

/** Leaves out only what rightly differs between servers: keys, table OIDs, and where in the source an error arose. */
function describeBody(type: string, body: Buffer): string {
  const reader = new BufferReader();
  reader.setBuffer(0, body);
  if (type === 'E' || type === 'N') return describeReport(reader);
  if (type === 'T') return Array.from({ length: reader.int16() }, () => describeColumn(reader)).join(' ');
  if (type === 'K') return `${body.length} bytes`;
  return body.toString('latin1').replace(/[^ -~]/g, (byte) => `<${byte.charCodeAt(0).toString(16)}>`);
}

export function describeMessages(bytes: Buffer): string[] {
  const lines: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + 1 + bytes.readInt32BE(start + 1);
    const type = String.fromCharCode(bytes[start]);
    lines.push(`${type} ${describeBody(type, bytes.subarray(start + 5, end))}`.trimEnd());
  }
  return lines;
}

/** Sends everything at once, and returns all that comes back until the server hangs up. */
export async function exchange(port: number, messages: readonly Buffer[]): Promise<Buffer> {
  const socket = createConnection(port, '127.0.0.1');
  socket.write(Buffer.concat(messages));
  return Buffer.concat(await socket.toArray());
}
