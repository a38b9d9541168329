/**
 * A chunk holds one vector, and describes itself. Every part starts at a multiple of 8 bytes.
 *
 *     form: u8 | has NULLs: u8 | 2 unused | rows: i32 | a bit for each row, if it has NULLs | body
 *
 * The body is made of the runs of numbers.ts:
 *
 *     int32, float64   values
 *     wide             nearest doubles | rests
 *     bytes            offsets | bytes
 *     dictionary       entries: i32 | 4 unused | codes | offsets | bytes
 *
 * A group holds other chunks in place of a vector: see chunk-group.ts.
 */
import { aligned } from './numbers.ts';

export const Form = { int32: 0, float64: 1, wide: 2, bytes: 3, dictionary: 4, group: 5 } as const;
export const CHUNK_HEADER_BYTES = 8;
export const DICTIONARY_HEADER_BYTES = 8;

export function nullBitmapBytes(rows: number): number {
  return aligned(Math.ceil(rows / 8));
}
