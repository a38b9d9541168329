/**
 * Each segment of a table with a layout has a zone map: the bounds of its layout columns and key fields, for every stripe
 * of rows. A scan reads only the stripes that may hold its rows, so a segment can be shared by any number of partitions.
 */

import { asBuffer, ByteWriter } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import { slice } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import type { Bounds } from '../../../storage/columns/summary.ts';
import { summarize } from '../../../storage/columns/summary.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { decodeData, encodeData } from '../../catalog/encoding.ts';
import type { AttachmentRecipe } from '../attachments.ts';
import { withoutDictionaries } from '../morsel-reader.ts';
import type { Attachment, Part } from '../rows/part.ts';
import { atOnce } from '../steps.ts';
import type { LayoutKey } from './layout-key.ts';
import { fieldValues, layoutKeyOf, orderedAs, rowsInOrder } from './layout-key.ts';

export const ZONE_MAP = 'zones';
export const STRIPE_ROWS = 512;

/** How much of a key is kept. Enough to tell which segments overlap, which is all that it is for. */
const KEY_BYTES = 64;

export interface ZoneMap {
  /** Whether the rows lie in the order of the layout. */
  readonly isOrdered: boolean;
  /** The least and greatest keys, as bytes that order as the layout does. */
  readonly first: string;
  readonly last: string;
  /** By the stored id of a column, or `fieldZone`. The bounds of a stripe are null when it has only NULLs. */
  readonly zones: readonly {
    readonly id: number;
    readonly whole: Bounds | null;
    readonly stripes: readonly (Bounds | null)[];
  }[];
}

/** The zone of a key field that is not a plain column. */
export function fieldZone(field: number): number {
  return -1 - field;
}

export function zoneMapRecipe(table: TableDefinition): AttachmentRecipe[] {
  const key = layoutKeyOf(table);
  if (!key) return [];
  const build = (batch: Batch) => {
    const content = encodeData(survey(key, withoutDictionaries(batch)));
    return { content, bounds: { min: 0, max: content.length } };
  };
  return [{ name: ZONE_MAP, columns: key.columns, build }];
}

function survey(key: LayoutKey, batch: Batch): ZoneMap {
  const values = withoutDictionaries(fieldValues(key, batch));
  const order = atOnce(rowsInOrder(key, values));
  return {
    isOrdered: order.every((row, index) => row === index),
    first: keyBytes(key, values, order[0]),
    last: keyBytes(key, values, order[order.length - 1]),
    zones: [
      ...key.columns.map((id, index) => zone(id, batch.vectors[index])),
      ...key.fields.flatMap(({ expr }, field) =>
        expr.kind === 'column' ? [] : zone(fieldZone(field), values.vectors[field]),
      ),
    ],
  };
}

function zone(id: number, vector: Vector): ZoneMap['zones'][number] {
  const stripes: (Bounds | null)[] = [];
  for (let start = 0; start < vector.length; start += STRIPE_ROWS) {
    stripes.push(summarize(slice(vector, start, Math.min(start + STRIPE_ROWS, vector.length))).bounds);
  }
  return { id, whole: summarize(vector).bounds, stripes };
}

function keyBytes({ fields }: LayoutKey, values: Batch, row: number): string {
  const out = new ByteWriter();
  for (const [index, field] of fields.entries()) {
    const value = readerOf(values.vectors[index], orderedAs(field))(row);
    out.byte(value === null ? 0 : 1);
    const start = out.length;
    if (value !== null) codecOf(orderedAs(field)).writeKey(value, out);
    if (field.descending) for (let at = start; at < out.length; at++) out.buffer[at] ^= 0xff;
  }
  return asBuffer(out.view()).toString('latin1', 0, KEY_BYTES);
}

const loaded = new WeakMap<Attachment, ZoneMap>();

/** Null for a page of the row store. */
export function zoneMapOf(store: StoreReader, part: Part): ZoneMap | null {
  const attachment = part.attachments.get(ZONE_MAP);
  if (attachment === undefined) return null;
  const map = loaded.get(attachment) ?? load(store, attachment);
  loaded.set(attachment, map);
  return map;
}

/** The attachment's bounds are 0 and its length. */
function load(store: StoreReader, { blob, bounds }: Attachment): ZoneMap {
  const bytes = new Uint8Array(Number(bounds?.max));
  store.read(blob, 0, bytes);
  return decodeData(bytes) as ZoneMap;
}
