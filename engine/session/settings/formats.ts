import { fromIsoZone } from '../../../core/datetime/iso-zone.ts';
import { parseInterval } from '../../../core/datetime/parse-interval.ts';
import { canonicalZoneName } from '../../../core/datetime/zone.ts';
import { type Bm25, DEFAULT_BM25 } from '../../../index/text/bm25.ts';
import { choice, type Format, flag, invalidValue, text, unsupportedValue } from './setting.ts';

export interface SearchPath {
  readonly text: string;
  readonly schemas: readonly string[];
}

const NAME_IN_LIST = /\s*(?:"((?:[^"]|"")*)"|([^\s,"][^\s,]*))\s*(?:,(?!\s*$)|$)/y;

export const searchPath: Format<SearchPath> = {
  type: 'string',
  parse(value, name) {
    const schemas: string[] = [];
    const end = value.trimEnd().length;
    for (NAME_IN_LIST.lastIndex = 0; NAME_IN_LIST.lastIndex < end; ) {
      const match = NAME_IN_LIST.exec(value);
      if (!match) throw invalidValue(name, value).with({ detail: 'List syntax is invalid.' });
      schemas.push(match[1]?.replaceAll('""', '"') ?? match[2].replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
    }
    return { text: value, schemas };
  },
  show: (path) => path.text,
};

const ISO_MDY = /^(iso|mdy|us|noneuro(pean)?|default)$/i;
const OTHER_DATE_STYLES = /^(sql|postgres|german|ymd|dmy|euro(pean)?)$/i;

export const dateStyle: Format<string> = {
  ...text,
  parse(value, name) {
    const other = value.split(',').find((word) => !ISO_MDY.test(word.trim()));
    if (other === undefined) return 'ISO, MDY';
    throw OTHER_DATE_STYLES.test(other.trim()) ? unsupportedValue(name, value, 'ISO, MDY') : invalidValue(name, value);
  },
};

export const encoding: Format<string> = {
  ...text,
  parse(value, name) {
    const letters = value.replace(/[^a-z0-9]/gi, '').toUpperCase();
    // psql asks for SQL_ASCII in the C locale. It means that bytes pass unconverted, which they do.
    if (letters === 'SQLASCII') return 'SQL_ASCII';
    if (letters === 'UTF8' || letters === 'UNICODE') return 'UTF8';
    throw unsupportedValue(name, value, 'UTF8');
  },
};

const INTERVAL_ZONE = /^interval\s*'([^']*)'$/i;
const MICROSECONDS_PER_HOUR = 3_600_000_000;

export const timeZone: Format<string> = {
  ...text,
  parse(value, name) {
    const written = INTERVAL_ZONE.exec(value)?.[1];
    const zone = canonicalZoneName(written === undefined ? value : hoursIn(written));
    if (zone === undefined) throw invalidValue(name, value);
    return zone;
  },
};

/** Empty for an interval of days or months, which is no offset. */
function hoursIn(interval: string): string {
  const { months, days, micros } = parseInterval(interval);
  return months === 0 && days === 0 ? String(Number(micros) / MICROSECONDS_PER_HOUR) : '';
}

export const isoTimeZone: Format<string> = {
  ...text,
  parse: (value, name) => timeZone.parse(fromIsoZone(value), name),
};

export const escapeMode = choice(['quote', 'backslash', 'quote_backslash']);

export const standardStrings: typeof escapeMode = {
  type: 'bool',
  parse: (value, name) => (flag.parse(value, name) ? 'quote' : 'backslash'),
  show: (mode) => flag.show(mode === 'quote'),
};

const BM25_MEMBER = /^\s*"(k1|b)"\s*:\s*(\d+(?:\.\d+)?)\s*$/;

export const bm25: Format<Bm25> = {
  type: 'string',
  parse(value, name) {
    const invalid = () =>
      invalidValue(name, value, 'Write {"k1": 1.2, "b": 0.75}, with k1 from 0 to 3 and b from 0 to 1.');
    const members = /^\{([^{}]*)\}$/.exec(value.trim())?.[1];
    if (members === undefined) throw invalid();
    let { k1, b } = DEFAULT_BM25;
    for (const member of members.trim() === '' ? [] : members.split(',')) {
      const [, key, number] = BM25_MEMBER.exec(member) ?? [];
      if (key === 'k1' && Number(number) <= 3) k1 = Number(number);
      else if (key === 'b' && Number(number) <= 1) b = Number(number);
      else throw invalid();
    }
    return { k1, b };
  },
  show: ({ k1, b }) => `{"k1": ${k1}, "b": ${b}}`,
};
