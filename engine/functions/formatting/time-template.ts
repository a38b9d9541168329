import { splitTemplate } from './template.ts';

/** A keyword comes before any that it starts with. */
const KEYWORDS = [
  ...['A.D.', 'A.M.', 'AD', 'AM', 'B.C.', 'BC', 'CC', 'DAY', 'DDD', 'DD', 'DY', 'D', 'FF1', 'FF2', 'FF3', 'FF4'],
  ...['FF5', 'FF6', 'FX', 'HH24', 'HH12', 'HH', 'IDDD', 'ID', 'IW', 'IYYY', 'IYY', 'IY', 'I', 'J', 'MI', 'MM'],
  ...['MONTH', 'MON', 'MS', 'OF', 'P.M.', 'PM', 'Q', 'RM', 'SSSSS', 'SSSS', 'SS', 'TZH', 'TZM', 'TZ', 'US', 'WW'],
  ...['W', 'Y,YYY', 'YYYY', 'YYY', 'YY', 'Y'],
] as const;

export type TimeKeyword = (typeof KEYWORDS)[number];

const SPELLINGS = [...KEYWORDS, 'Day', 'Dy', 'Month', 'Mon', ...KEYWORDS.map((keyword) => keyword.toLowerCase())]
  .sort((a, b) => b.length - a.length)
  .join('|')
  .replaceAll('.', '\\.');

/** A prefix with no keyword after it is dropped. */
const PATTERN = new RegExp(`(FM|fm|TM|tm)?(${SPELLINGS})(TH|th|SP)?|FM|fm|TM|tm`, 'y');

export interface TimeField {
  readonly kind: 'field';
  readonly keyword: TimeKeyword;
  /** As written, which gives the case of a name. */
  readonly written: string;
  /** `FM`: no padding. */
  readonly compact: boolean;
  /** `TM`: names in the locale's language, which is always English, and without padding. */
  readonly translated: boolean;
  /** `TH` or `th`, or nothing. */
  readonly ordinal: string;
}

export type TimeNode = TimeField | { readonly kind: 'plain' | 'quoted'; readonly text: string };

export function parseTimeTemplate(template: string): TimeNode[] {
  return splitTemplate(template, PATTERN).flatMap(({ kind, text }): TimeNode[] => {
    if (kind !== 'keyword') return [{ kind, text }];
    PATTERN.lastIndex = 0;
    const [, prefix = '', written = '', suffix = ''] = PATTERN.exec(text) ?? [];
    const keyword = KEYWORDS.find((candidate) => candidate === written.toUpperCase());
    if (keyword === undefined) return [];
    const mode = prefix.toUpperCase();
    return [
      {
        kind: 'field',
        keyword,
        written,
        compact: mode === 'FM',
        translated: mode === 'TM',
        ordinal: suffix === 'SP' ? '' : suffix,
      },
    ];
  });
}
