import { gather, rowRange } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';

/** The batch, with whatever lies in the memory pool copied out of it, so that it may be kept for any time. */
export function onHeap(batch: Batch): Batch {
  if (!batch.vectors.some(isPooled)) return batch;
  const rows = rowRange(0, batch.length);
  return {
    length: batch.length,
    vectors: batch.vectors.map((vector) => (isPooled(vector) ? gather(vector, rows) : vector)),
  };
}

function isPooled(vector: Vector): boolean {
  if (vector.nulls !== null && isShared(vector.nulls)) return true;
  if (vector.form === 'dictionary') return isShared(vector.codes) || isPooled(vector.dictionary);
  return vector.form === 'bytes' ? isShared(vector.offsets) || isShared(vector.bytes) : isShared(vector.data);
}

function isShared(array: ArrayBufferView): boolean {
  return array.buffer instanceof SharedArrayBuffer;
}
