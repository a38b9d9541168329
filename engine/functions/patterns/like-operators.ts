import { BOOL, BPCHAR, TEXT } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { type ScalarOptions, strict, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { lower } from '../strings/letter-case.ts';
import { compileLike, withBackslashEscape } from './like.ts';

type Compiler = (pattern: string) => (text: string) => boolean;

/** A `char(n)` is matched with its padding, so it has an overload of its own and is not cast to text. */
export function matchOperator(compile: Compiler, wanted: boolean, options?: ScalarOptions) {
  const prepare = () => {
    const matcherFor = rememberLast(compile);
    return (text: string, pattern: string) => matcherFor(pattern)(text) === wanted;
  };
  return [TEXT, BPCHAR].map((type) => strictAt([type, TEXT], BOOL, prepare, options));
}

const compileCaseless: Compiler = (pattern) => {
  const matches = compileLike(lower(pattern));
  return (text) => matches(lower(text));
};

export const likeOperators: Family = {
  title: 'LIKE',
  functions: [
    {
      name: '~~',
      summary: '`LIKE`. In the pattern, `%` is any run of characters, `_` is one, and a backslash escapes.',
      examples: [{ sql: "'lakehouse' LIKE 'l_ke%'", result: 't' }],
      overloads: matchOperator(compileLike, true, { inline: 'like' }),
    },
    {
      name: '!~~',
      summary: '`NOT LIKE`.',
      examples: [{ sql: "'lakehouse' !~~ '%house'", result: 'f' }],
      overloads: matchOperator(compileLike, false),
    },
    {
      name: '~~*',
      summary: '`ILIKE`: `LIKE` that ignores case.',
      examples: [{ sql: "'École' ILIKE 'éc%'", result: 't' }],
      overloads: matchOperator(compileCaseless, true),
    },
    {
      name: '!~~*',
      summary: '`NOT ILIKE`.',
      examples: [{ sql: "'Lake' !~~* 'LAKE'", result: 'f' }],
      overloads: matchOperator(compileCaseless, false),
    },
    {
      name: 'like_escape',
      summary: 'Rewrites a pattern to use the backslash as its escape character. `ESCAPE` calls it.',
      examples: [{ sql: "'50%' LIKE '50#%' ESCAPE '#'", result: 't' }],
      overloads: [strict([TEXT, TEXT], TEXT, withBackslashEscape)],
    },
  ],
};
