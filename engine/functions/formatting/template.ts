/** What the templates for numbers and for times have in common. */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';

const MAX_TEMPLATE_LENGTH = 10_000;

/** A keyword as it was written, or one character to be copied. */
export interface Piece {
  readonly text: string;
  readonly kind: 'keyword' | 'plain' | 'quoted';
}

/** `keywords` is sticky. Inside double quotes a backslash escapes any character, and outside them only a quote. */
export function splitTemplate(template: string, keywords: RegExp): Piece[] {
  if (template.length > MAX_TEMPLATE_LENGTH) {
    throw new SqlError(SqlState.ProgramLimitExceeded, `format is longer than ${MAX_TEMPLATE_LENGTH} characters`);
  }
  const pieces: Piece[] = [];
  let quoted = false;
  for (let position = 0; position < template.length; ) {
    keywords.lastIndex = position;
    const keyword = quoted ? undefined : keywords.exec(template)?.[0];
    if (keyword !== undefined) {
      pieces.push({ text: keyword, kind: 'keyword' });
      position += keyword.length;
    } else if (template[position] === '"') {
      quoted = !quoted;
      position++;
    } else {
      const next = template[position + 1];
      if (template[position] === '\\' && (quoted ? next !== undefined : next === '"')) position++;
      const [text] = template.slice(position, position + 2);
      pieces.push({ text, kind: quoted ? 'quoted' : 'plain' });
      position += text.length;
    }
  }
  return pieces;
}

/** In the case of `model`: upper, lower, or as it is if that is mixed. */
export function inCaseOf(model: string, text: string): string {
  if (model === model.toUpperCase()) return text.toUpperCase();
  return model === model.toLowerCase() ? text.toLowerCase() : text;
}

export function ordinalSuffix(digits: string): string {
  return digits.at(-2) === '1' ? 'th' : (['th', 'st', 'nd', 'rd'][Number(digits.at(-1))] ?? 'th');
}

const NUMERALS = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

export function romanNumeral(value: number): string {
  let text = '';
  let rest = value;
  for (const [letters, size] of NUMERALS) {
    text += letters.repeat(Math.floor(rest / size));
    rest %= size;
  }
  return text;
}
