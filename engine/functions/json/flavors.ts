import { toJsonb } from '../../../core/types/scalars/json.ts';
import { JSON_TYPE, JSONB } from '../../../core/types/sql-type.ts';
import type { Example, FunctionDeclaration, Overload } from '../declaration.ts';

/** Both JSON types are text, so most functions serve both. */
export interface Flavor {
  readonly type: typeof JSON_TYPE | typeof JSONB;
  /** Makes well-formed JSON text a value of the type. */
  finish(text: string): string;
}

export const FLAVORS: readonly Flavor[] = [
  { type: JSON_TYPE, finish: (text) => text },
  { type: JSONB, finish: toJsonb },
];

/** Declares `json_…` and `jsonb_…`. The example is written for the second. */
export function inBothFlavors(
  jsonbName: string,
  summary: string,
  example: Example,
  overloads: (flavor: Flavor, name: string) => Overload[],
): FunctionDeclaration[] {
  return FLAVORS.map((flavor) => {
    const name = jsonbName.replace('jsonb', flavor.type.kind);
    const described =
      flavor.type === JSONB
        ? { summary, examples: [example] }
        : { summary: `As \`${jsonbName}\`, for \`json\`.`, examples: [] };
    return { name, ...described, overloads: overloads(flavor, name) };
  });
}
