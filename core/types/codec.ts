import type { ByteWriter } from '../byte-writer.ts';
import type { Present } from '../values.ts';

/** The settings that decide how values read and print. Plain data. */
export interface TextSettings {
  readonly timeZone: string;
  readonly extraFloatDigits: number;
  readonly intervalStyle: 'postgres' | 'iso_8601';
  /** An array of scalars may be written `[1,2]`, as the Lakehouse dialect shows it. */
  readonly jsonArrays?: boolean;
  /** When the transaction began, in microseconds since 1970: the meaning of `'now'`. */
  readonly transactionTime: number;
}

/** All that the system does with the values of one type, modifiers included. No method sees NULL. */
export interface Codec<V extends Present = Present> {
  /** PostgreSQL's input function. Applies the type's modifiers as an assignment does. */
  parse(text: string, settings: TextSettings): V;
  format(value: V, settings: TextSettings): string;
  /** The binary wire form, without its length. `receive` validates, as the bytes come from a client. */
  receive(bytes: Buffer): V;
  send(value: V, out: ByteWriter): void;
  /** The stored form, which bytes vectors hold. For the `text` layout it is the UTF-8 of the string. */
  encode(value: V, out: ByteWriter): void;
  /** The result shares no memory with `bytes`. */
  decode(bytes: Buffer, start: number, end: number): V;
  /** Also defined for types that SQL may not compare: the binder refuses those. */
  compare(a: V, b: V): number;
  /**
   * Bytes that order as `compare` does, are equal exactly when it gives 0, and are never a prefix of another key, so
   * that keys can be concatenated. They do not depend on the type's modifiers.
   */
  writeKey(value: V, out: ByteWriter): void;
}
