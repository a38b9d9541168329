import { codecOf } from '../../../core/types/codecs.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import { FIXED_SETTINGS } from '../generation.ts';
import { withColumns } from '../morsel-reader.ts';
import type { Place } from '../rows/locator.ts';
import type { KeyIndex } from './key-index.ts';

/** The start of an error's detail: `Key (a, b)=(1, x)`. */
export function describeKey(store: StoreReader, index: KeyIndex, { part, position }: Place): string {
  const row = part.morselOf(Int32Array.of(position));
  const [values] = withColumns(store, index.table, index.columns, row, (batch) => index.valuesOf(batch));
  const texts = values.map((value, field) =>
    value === null ? 'null' : codecOf(index.types[field]).format(value, FIXED_SETTINGS),
  );
  return `Key (${index.labels.join(', ')})=(${texts.join(', ')})`;
}
