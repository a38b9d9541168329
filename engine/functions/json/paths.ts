/** Steps into JSON text. A step that leads nowhere gives NULL. */
import { elementsOf, kindOf, membersOf } from '../../../core/json/scan.ts';

export function memberOf(json: string, key: string): string | null {
  return kindOf(json) === 'object' ? (membersOf(json).findLast(([name]) => name === key)?.[1] ?? null) : null;
}

/** Counts from 0, or back from the end. */
export function elementOf(json: string, index: number): string | null {
  return kindOf(json) === 'array' ? (elementsOf(json).at(index) ?? null) : null;
}

/** The step of a path as a position in an array, if it can be one. */
export function asIndex(step: string): number | undefined {
  return /^\s*[+-]?\d+$/.test(step) && Math.abs(Number(step)) <= 0x7fff_ffff ? Number(step) : undefined;
}

export function atPath(json: string, path: readonly (string | null)[]): string | null {
  let found: string | null = json.trim();
  for (const step of path) {
    if (found === null || step === null) return null;
    const index = asIndex(step);
    found = index !== undefined && kindOf(found) === 'array' ? elementOf(found, index) : memberOf(found, step);
  }
  return found;
}
