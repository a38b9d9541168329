import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { SqlArray } from '../../../core/values.ts';
import { Regex } from '../patterns/regex.ts';

/** An index has no session, so no token may depend on one. */
const SETTINGS: TextSettings = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 };

export function elementTokens({ elements }: SqlArray, type: SqlType): string[] {
  const codec = codecOf(type);
  return elements.flatMap((element) => (element === null ? [] : codec.format(element, SETTINGS)));
}

export function wholeTokenPattern(pattern: string): (token: string) => boolean {
  const regex = new Regex(pattern);
  return (token) => regex.matchesWhole(token);
}
