import { fixedScale, type SqlType } from '../../core/types/sql-type.ts';
import type { Decimal, Present, Value } from '../../core/values.ts';
import { layoutOf } from '../../core/vectors/vector.ts';
import { leafKey } from '../../storage/columns/chunk-group.ts';
import { BOUND_BYTES } from '../../storage/columns/summary.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { ScanBound } from '../plan/plan.ts';
import type { Part } from './rows/part.ts';

/** A bound's value as a chunk's minimum and maximum would show it. Unless `exact`, other values look the same. */
export interface Image {
  readonly value: number | string;
  readonly exact: boolean;
}

/** Tells from a segment's minimums and maximums whether any of its rows might pass all of `bounds`. */
export function pruner(table: TableDefinition, bounds: readonly ScanBound<Value>[]): (part: Part) => boolean {
  if (bounds.some(({ value }) => value === null)) return () => false;
  let tests: (ScanBound<Image> | null)[] | undefined;
  return ({ segment }) => {
    if (segment === null) return true;
    tests ??= bounds.map(({ stored, field, operator, value, isList }) => {
      const type = field?.type ?? table.columns.find((column) => column.id === stored)?.type;
      const image = type === undefined || value === null || isList ? null : imageOf(value, type);
      return image && { stored, field, operator, value: image };
    });
    return tests.every((test) => {
      const chunk = test === null ? undefined : segment.chunks.get(test.stored);
      const leaf = test?.field ? chunk?.leaves.get(leafKey(test.field.path)) : chunk;
      if (test === null || leaf === undefined) return true;
      return leaf.bounds !== null && mayPass(leaf.bounds.min, leaf.bounds.max, test);
    });
  };
}

export function mayPass(
  min: number | string,
  max: number | string,
  { operator, value: image }: ScanBound<Image>,
): boolean {
  const { value, exact } = image;
  // A numeric too large for lanes is stored as bytes, whose order says nothing.
  if (typeof min !== typeof value) return true;
  switch (operator) {
    case '=':
      return min <= value && value <= max;
    case '<':
    case '<=':
      return exact && operator === '<' ? min < value : min <= value;
    case '>':
    case '>=':
      return exact && operator === '>' ? max > value : max >= value;
  }
}

const ORDERED_BY_BYTES = new Set<SqlType['kind']>(['text', 'varchar', 'name', 'uuid']);

/** Whether a minimum and a maximum say anything of the type's values. */
export function hasImages(type: SqlType): boolean {
  const layout = layoutOf(type);
  return layout === 'text' ? ORDERED_BY_BYTES.has(type.kind) : layout !== 'encoded' && type.kind !== 'enum';
}

export function imageOf(value: Present, type: SqlType): Image | null {
  if (!hasImages(type)) return null;
  if (typeof value === 'string') {
    const bytes = Buffer.from(value.slice(0, BOUND_BYTES + 1));
    return { value: bytes.toString('latin1', 0, BOUND_BYTES), exact: bytes.length < BOUND_BYTES };
  }
  const layout = layoutOf(type);

  const scale = fixedScale(type);
  const number = scale === undefined ? Number(value) : scaled(value as Decimal, scale);
  if (number === null) return null;
  const exact = layout === 'float' ? Number.isFinite(number) : Number.isSafeInteger(number);
  return { value: Number.isNaN(number) ? Infinity : number, exact };
}

function scaled({ digits, scale: own }: Decimal, scale: number): number | null {
  if (typeof digits === 'number' && !Number.isFinite(digits)) return null;
  if (own <= scale) return Number(BigInt(digits) * 10n ** BigInt(scale - own));
  // Between two integers, which is all that a comparison with scaled integers needs to know.
  const unit = 10n ** BigInt(own - scale);
  const whole = Number(BigInt(digits) / unit);
  if (Math.abs(whole) >= 2 ** 52) return null;
  return whole + Math.sign(Number(BigInt(digits) % unit)) / 2;
}
