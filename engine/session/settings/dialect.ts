import type { Dialect } from '../../dialect.ts';
import {
  ALIASES_FIRST,
  ARITHMETIC_MODE,
  CAST_MODE,
  CUTS_TEXT_TO_INTEGER,
  DIALECT,
  DOUBLE_QUOTED_IDENTIFIERS,
  ESCAPE_MODE,
  STRICT_TIME_PARSING,
} from './declarations.ts';
import type { SettingValues } from './setting.ts';

const known = new Map<string, Dialect>();

/** Equal settings give the same object, so a change is seen by comparing references. */
export function dialectOf(settings: SettingValues): Dialect {
  const dialect: Dialect = {
    name: settings.get(DIALECT),
    backslashEscapes: settings.get(ESCAPE_MODE) !== 'quote',
    doubleQuotedStrings: !settings.get(DOUBLE_QUOTED_IDENTIFIERS),
    tolerantCasts: settings.get(CAST_MODE) === 'tolerant',
    tolerantArithmetic: settings.get(ARITHMETIC_MODE) === 'tolerant',
    tolerantTimeParsing: !settings.get(STRICT_TIME_PARSING),
    cutsTextToInteger: settings.get(CUTS_TEXT_TO_INTEGER),
    aliasesFirst: settings.get(ALIASES_FIRST),
  };
  const key = Object.values(dialect).join();
  if (!known.has(key)) known.set(key, dialect);
  return known.get(key) ?? dialect;
}
