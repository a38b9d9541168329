import { assert } from '../errors.ts';
import { type Decimal, type Exact, toExact } from '../values.ts';

/** Two doubles hold any integer below this exactly. */
const LANE_LIMIT = 2n ** 105n;

export function fitsLanes(value: bigint): boolean {
  return value < LANE_LIMIT && value > -LANE_LIMIT;
}

/** What `Number(value)` misses. */
export function restLane(value: Exact): number {
  return typeof value === 'number' ? 0 : Number(value - BigInt(Number(value)));
}

export function joinLanes(data: number, rest: number): Exact {
  return Math.abs(data) <= Number.MAX_SAFE_INTEGER || !Number.isFinite(data) ? data : BigInt(data) + BigInt(rest);
}

const NOT_A_NUMBER: Decimal = { digits: Number.NaN, scale: 0 };

/** The value of a scaled integer, in which NaN is `Infinity`. */
export function fromScaled(digits: Exact, scale: number): Decimal {
  return digits === Number.POSITIVE_INFINITY ? NOT_A_NUMBER : { digits, scale };
}

export function toScaled(value: Decimal, scale: number): Exact {
  if (typeof value.digits === 'number' && !Number.isFinite(value.digits)) {
    assert(Number.isNaN(value.digits), 'an infinite numeric was given a fixed scale');
    return Number.POSITIVE_INFINITY;
  }
  if (value.scale === scale) return value.digits;
  assert(value.scale < scale, 'a numeric has more decimal places than its type');
  return scaleUp(value.digits, scale - value.scale);
}

export function scaleUp(digits: Exact, places: number): Exact {
  if (digits === Number.POSITIVE_INFINITY) return digits;
  return toExact(BigInt(digits) * 10n ** BigInt(places));
}
