import { type CastRules, ruledCast } from '../../../core/types/ruled-casts.ts';
import { TEXT } from '../../../core/types/sql-type.ts';
import type { Present } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { internal, STABLE, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';

/** The rules travel in the plan as a constant: the names of those that hold. */
export function rulesText(rules: CastRules): string {
  return Object.entries(rules)
    .flatMap(([name, holds]) => (holds ? name : []))
    .join(' ');
}

function prepare({ argTypes, resultType, settings }: CallSite) {
  const castFor = rememberLast((text) => {
    const [lakehouse, tolerant, cutsText] = ['lakehouse', 'tolerant', 'cutsText'].map((name) => text.includes(name));
    return ruledCast(argTypes[0], resultType, { lakehouse, tolerant, cutsText }, settings);
  });
  return (value: Present, rules: string) => castFor(rules)(value);
}

export const conversions: Family = {
  title: 'Casts by other rules',
  functions: [
    internal('cast_by', 'Casts to the type of the call.', strictAt(['any', TEXT], 'anyelement', prepare)),
    internal(
      'stable_cast_by',
      'The same, for a cast that reads the settings.',
      strictAt(['any', TEXT], 'anyelement', prepare, STABLE),
    ),
  ],
};
