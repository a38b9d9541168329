import { asBuffer } from '../../core/byte-writer.ts';
import type { Codec } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { VectorBuilder } from '../../core/vectors/builder.ts';
import { binaryHeaderEnd } from './chunks.ts';
import { BINARY_NONE, BINARY_SIGNATURE, badFormat } from './format.ts';
import { type Chunk, expectedRows, type Progress, type RowSource } from './row-source.ts';

export class BinaryRows implements RowSource {
  readonly builders: readonly VectorBuilder[];
  readonly #columns: Chunk['columns'];
  readonly #codecs: readonly Codec[];
  readonly #bytes: Buffer;
  #at: number;
  #line = 0;
  #ended = false;
  /** The field being converted, or -1. */
  #field = -1;

  constructor(chunk: Chunk) {
    const { bytes, columns, isFirst } = chunk;
    this.#columns = columns;
    this.#codecs = columns.map(({ type }) => codecOf(type));
    this.builders = columns.map(({ type }) => new VectorBuilder(type, expectedRows(chunk)));
    this.#bytes = asBuffer(bytes);
    this.#at = isFirst ? binaryHeaderEnd(this.#bytes) : 0;
    if (this.#at <= bytes.length) return;
    const isSigned = BINARY_SIGNATURE.equals(bytes.subarray(0, BINARY_SIGNATURE.length));
    throw badFormat(isSigned ? 'invalid COPY file header (wrong length)' : 'COPY file signature not recognized');
  }

  get progress(): Progress {
    return { line: this.#line, lineEnding: null, ended: this.#ended };
  }

  readRow(): boolean {
    if (this.#at === this.#bytes.length) return false;
    this.#line++;
    const count = this.#bytes.readInt16BE(this.#take(2));
    this.#ended = count === BINARY_NONE;
    if (this.#ended && this.#at < this.#bytes.length) throw badFormat('received copy data after EOF marker');
    if (this.#ended) return false;
    if (count !== this.#columns.length)
      throw badFormat(`row field count is ${count}, expected ${this.#columns.length}`);
    for (let field = 0; field < count; field++) this.#readField(field);
    this.#field = -1;
    return true;
  }

  describePlace(): string {
    return this.#field < 0 ? '' : `, column ${this.#columns[this.#field].name}`;
  }

  #readField(field: number): void {
    this.#field = field;
    const size = this.#bytes.readInt32BE(this.#take(4));
    if (size < BINARY_NONE) throw badFormat('invalid field size');
    if (size === BINARY_NONE) this.builders[field].appendNull();
    else this.builders[field].append(this.#codecs[field].receive(this.#bytes.subarray(this.#take(size), this.#at)));
  }

  /** Consumes `size` bytes, and returns where they start. */
  #take(size: number): number {
    if (this.#at + size > this.#bytes.length) throw badFormat('unexpected EOF in COPY data');
    this.#at += size;
    return this.#at - size;
  }
}
