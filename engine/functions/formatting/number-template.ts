import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { type Piece, splitTemplate } from './template.ts';

const KEYWORDS = /EEEE|FM|MI|PL|PR|RN|SG|SP|TH|eeee|fm|mi|pl|pr|rn|sg|sp|th|[,.09BCDGLSVbcdglsv]/y;

export interface NumberTemplate {
  readonly pieces: readonly Piece[];
  /** Its keywords in upper case, with `.` for `D` and `,` for `G`. */
  readonly keywords: ReadonlySet<string>;
  /** The digit places before the point, after it, and after a `V`. */
  readonly whole: number;
  readonly places: number;
  readonly shift: number;
  /** The first and last places, counting from 0, that are written as `0`; or -1. */
  readonly firstZero: number;
  readonly lastZero: number;
  /** Whether an `S` stands before some whole digit. */
  readonly signLeads: boolean;
}

export function keywordOf({ kind, text }: Piece): string | null {
  if (kind !== 'keyword') return null;
  const keyword = text.toUpperCase();
  return keyword === 'D' ? '.' : keyword === 'G' ? ',' : keyword;
}

function isDigit(keyword: string): boolean {
  return keyword === '0' || keyword === '9';
}

/** A keyword, the keywords that may not come before it, and the error. */
const CONFLICTS: readonly (readonly [string, string, string])[] = [
  ['9', 'PR', '"9" must be ahead of "PR"'],
  ['0', 'PR', '"0" must be ahead of "PR"'],
  ['.', '.', 'multiple decimal points'],
  ['.', 'V', 'cannot use "V" and decimal point together'],
  ['V', '.', 'cannot use "V" and decimal point together'],
  ['S', 'S', 'cannot use "S" twice'],
  ['S', 'PL MI SG PR', 'cannot use "S" and "PL"/"MI"/"SG"/"PR" together'],
  ['MI', 'S', 'cannot use "S" and "MI" together'],
  ['PL', 'S', 'cannot use "S" and "PL" together'],
  ['SG', 'S', 'cannot use "S" and "SG" together'],
  ['PR', 'S PL MI SG', 'cannot use "PR" and "S"/"PL"/"MI"/"SG" together'],
  ['EEEE', 'EEEE', 'cannot use "EEEE" twice'],
  ['EEEE', 'B FM S PR MI PL SG RN V', '"EEEE" is incompatible with other formats'],
];

function checkOrder(keywords: readonly string[]): void {
  const seen = new Set<string>();
  for (const keyword of keywords) {
    const conflict = CONFLICTS.find(
      ([later, earlier]) => later === keyword && earlier.split(' ').some((other) => seen.has(other)),
    );
    if (seen.has('EEEE') && keyword !== 'EEEE')
      throw new SqlError(SqlState.SyntaxError, '"EEEE" must be the last pattern used');
    if (conflict !== undefined) throw new SqlError(SqlState.SyntaxError, conflict[2]);
    seen.add(keyword);
  }
}

export function parseNumberTemplate(template: string): NumberTemplate {
  const pieces = splitTemplate(template, KEYWORDS);
  const keywords = pieces.map(keywordOf).filter((keyword) => keyword !== null);
  checkOrder(keywords);
  const after = (mark: string) => (keywords.includes(mark) ? keywords.slice(keywords.indexOf(mark)) : []);
  const digits = keywords.filter(isDigit);
  const places = after('.').filter(isDigit).length;
  const shift = after('V').filter((keyword) => keyword === '9').length;
  const whole = digits.length - places - shift;
  return {
    pieces,
    keywords: new Set(keywords),
    whole,
    places,
    shift,
    firstZero: digits.slice(0, whole).indexOf('0'),
    lastZero: digits.lastIndexOf('0'),
    signLeads: after('S').filter(isDigit).length > places,
  };
}
