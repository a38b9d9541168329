/**
 * The inverted index of one part: a sorted dictionary of tokens, each with the rows that have it.
 *
 *     int32              tokens in the dictionary, rows, rows that are not NULL, tokens in all rows
 *     int32[rows]        how many tokens each row has, or -1 for NULL
 *     int32[tokens + 1]  where each token's UTF-8 starts
 *     int32[tokens + 1]  where each token's list starts
 *     the tokens, in the order of their bytes
 *     the lists: for each row a varint of twice its distance from the last, plus 1 if a varint count follows
 */
import { asBuffer } from '../../core/byte-writer.ts';

const HEADER_BYTES = 16;

/** Bytes that need not all be in memory. */
export interface ByteSource {
  int32(offset: number): number;
  bytes(offset: number, length: number): Uint8Array;
}

export function bytesInMemory(content: Uint8Array): ByteSource {
  const buffer = asBuffer(content);
  return {
    int32: (offset) => buffer.readInt32LE(offset),
    bytes: (offset, length) => content.subarray(offset, offset + length),
  };
}

const NOT_ASCII = /[^\0-\x7f]/;

/** UTF-8 with one byte to a character, so that JavaScript orders it by code point. */
function sortable(token: string): string {
  return NOT_ASCII.test(token) ? Buffer.from(token).toString('latin1') : token;
}

interface GrowingList {
  /** Positions, each as often as its row has the token. */
  readonly positions: number[];
  readonly key: string;
}

/** `tokensAt` gives null for a NULL. */
export function buildPostings(rows: number, tokensAt: (row: number) => readonly string[] | null): Uint8Array {
  const lists = new Map<string, GrowingList>();
  const lengths = new Int32Array(rows);
  let [present, total, keyBytes] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    const tokens = tokensAt(row);
    lengths[row] = tokens?.length ?? -1;
    if (tokens === null) continue;
    present++;
    total += tokens.length;
    for (const token of tokens) {
      if (lists.get(token)?.positions.push(row) !== undefined) continue;
      const key = sortable(token);
      keyBytes += key.length;
      lists.set(token, { positions: [row], key });
    }
  }
  const sorted = [...lists.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  const words = 4 + rows + 2 * (sorted.length + 1);
  // A position takes at most three bytes, and a count no more than the repeats that it stands for.
  const out = Buffer.alloc(4 * words + keyBytes + 3 * total);
  const table = new Int32Array(out.buffer, out.byteOffset, words);
  table.set([sorted.length, rows, present, total]);
  table.set(lengths, 4);
  let [keyAt, listAt] = [4 * words, 4 * words + keyBytes];
  for (let token = 0; token <= sorted.length; token++) {
    table[4 + rows + token] = keyAt;
    table[5 + rows + sorted.length + token] = listAt;
    if (token === sorted.length) break;
    keyAt += out.write(sorted[token].key, keyAt, 'latin1');
    listAt = writeList(sorted[token].positions, out, listAt);
  }
  return new Uint8Array(out.subarray(0, listAt));
}

function writeList(positions: readonly number[], out: Uint8Array, start: number): number {
  let at = start;
  for (let first = 0, end = 0, last = 0; first < positions.length; last = positions[first], first = end) {
    while (positions[end] === positions[first]) end++;
    at = writeVarint(2 * (positions[first] - last) + (end - first > 1 ? 1 : 0), out, at);
    if (end - first > 1) at = writeVarint(end - first, out, at);
  }
  return at;
}

function writeVarint(value: number, out: Uint8Array, start: number): number {
  let at = start;
  let rest = value;
  for (; rest > 127; rest >>>= 7) out[at++] = rest | 128;
  out[at] = rest;
  return at + 1;
}

/** The rows that have one token, in ascending order, and how often each has it. */
export interface PostingList {
  readonly positions: Int32Array;
  readonly counts: Int32Array;
}

/** Tokens are named by their places in the dictionary. */
export class Postings {
  readonly size: number;
  readonly rows: number;
  readonly presentRows: number;
  readonly totalLength: number;
  readonly #source: ByteSource;
  readonly #keyTable: number;
  readonly #listTable: number;

  constructor(source: ByteSource) {
    this.#source = source;
    this.size = source.int32(0);
    this.rows = source.int32(4);
    this.presentRows = source.int32(8);
    this.totalLength = source.int32(12);
    this.#keyTable = HEADER_BYTES + 4 * this.rows;
    this.#listTable = this.#keyTable + 4 * (this.size + 1);
  }

  /** How many tokens a row has, or -1 for NULL. */
  lengthOf(position: number): number {
    return this.#source.int32(HEADER_BYTES + 4 * position);
  }

  tokenAt(place: number): string {
    return asBuffer(this.#entry(this.#keyTable, place)).toString();
  }

  /** The places from the first token that is not before `text`, up to the first that is after it. */
  equalTo(text: string): [start: number, end: number] {
    const key = Buffer.from(text);
    const start = this.#firstFrom(key);
    return [start, start < this.size && key.equals(this.#entry(this.#keyTable, start)) ? start + 1 : start];
  }

  startingWith(prefix: string): [start: number, end: number] {
    const key = Buffer.from(prefix);
    // UTF-8 has no byte 255.
    return [this.#firstFrom(key), this.#firstFrom(Buffer.concat([key, Buffer.of(255)]))];
  }

  listOf(token: string): PostingList {
    const [start, end] = this.equalTo(token);
    return start === end ? { positions: new Int32Array(0), counts: new Int32Array(0) } : this.listAt(start);
  }

  listAt(place: number): PostingList {
    const bytes = this.#entry(this.#listTable, place);
    const positions = new Int32Array(bytes.length);
    const counts = new Int32Array(bytes.length);
    let at = 0;
    const varint = () => {
      let value = 0;
      for (let shift = 0; ; shift += 7) {
        value |= (bytes[at] & 127) << shift;
        if (bytes[at++] < 128) return value;
      }
    };
    let length = 0;
    for (let position = 0; at < bytes.length; length++) {
      const step = varint();
      position += step >> 1;
      positions[length] = position;
      counts[length] = step & 1 ? varint() : 1;
    }
    return { positions: positions.subarray(0, length), counts: counts.subarray(0, length) };
  }

  #firstFrom(key: Buffer): number {
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (key.compare(this.#entry(this.#keyTable, middle)) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #entry(table: number, place: number): Uint8Array {
    const start = this.#source.int32(table + 4 * place);
    return this.#source.bytes(start, this.#source.int32(table + 4 * place + 4) - start);
  }
}
