import { arrayOf, BOOL, INT4, TEXT } from '../../../core/types/sql-type.ts';
import { collect } from '../arrays/shape.ts';
import type { Family } from '../declaration.ts';
import { setOf, strict, strictAt, withOptional } from '../define.ts';
import { matchOperator } from './like-operators.ts';
import { Regex } from './regex.ts';
import * as kernels from './regex-kernels.ts';
import { similarToRegex } from './similar.ts';

function tester(flags: string) {
  return (pattern: string) => {
    const regex = new Regex(pattern, flags);
    return (text: string) => regex.test(text);
  };
}

export const regexFunctions: Family = {
  title: 'Regular expressions',
  unboundedCost: true,
  notes: `Patterns have PostgreSQL's syntax and flags, and finding a match takes time linear in the text. Back-references,
lookahead, and the flags \`b\` and \`e\` are error 0A000. So is a word boundary in a pattern that itself names letters
outside ASCII, once the text holds them. When a match can be divided among the groups in several ways, earlier
alternatives win, where PostgreSQL gives the earlier group the longer text.`,
  functions: [
    {
      name: '~',
      summary: 'Tells whether a regular expression matches anywhere in the text.',
      examples: [{ sql: "'lake 42' ~ '\\d+$'", result: 't' }],
      overloads: matchOperator(tester(''), true),
    },
    {
      name: '~*',
      summary: 'As `~`, ignoring case.',
      examples: [{ sql: "'Lake' ~* '^la'", result: 't' }],
      overloads: matchOperator(tester('i'), true),
    },
    {
      name: '!~',
      summary: 'The opposite of `~`.',
      examples: [{ sql: "'Lake' !~ '^la'", result: 't' }],
      overloads: matchOperator(tester(''), false),
    },
    {
      name: '!~*',
      summary: 'The opposite of `~*`.',
      examples: [{ sql: "'Lake' !~* '^la'", result: 'f' }],
      overloads: matchOperator(tester('i'), false),
    },
    {
      name: 'similar_to_escape',
      summary: 'Rewrites a `SIMILAR TO` pattern as a regular expression.',
      examples: [{ sql: "'lakehouse' SIMILAR TO '(lake|ware)h%'", result: 't' }],
      overloads: withOptional(1, strict([TEXT, TEXT], TEXT, similarToRegex)),
    },
    {
      name: 'substring',
      summary:
        'Takes the first match, or its first group. With an escape character the pattern is that of `SIMILAR TO`.',
      examples: [
        { sql: "substring('order 66, table 9' from '(\\d+),')", result: '66' },
        { sql: `substring('lakehouse' similar '%#"h_u#"%' escape '#')`, result: 'hou' },
      ],
      overloads: [
        strictAt([TEXT, TEXT], TEXT, kernels.firstPart),
        strictAt([TEXT, TEXT, TEXT], TEXT, () => {
          const firstPart = kernels.firstPart();
          return (text, pattern, escapeCharacter) => firstPart(text, similarToRegex(pattern, escapeCharacter));
        }),
      ],
    },
    {
      name: 'regexp_like',
      summary: 'As `~`, with flags.',
      examples: [{ sql: "regexp_like('Lake', '^la', 'i')", result: 't' }],
      overloads: withOptional(1, strictAt([TEXT, TEXT, TEXT], BOOL, kernels.like)),
    },
    {
      name: 'regexp_match',
      summary: 'Gives the groups of the first match, or the whole match if the pattern has no groups.',
      examples: [{ sql: "regexp_match('port=5432', '(\\w+)=(\\d+)')", result: '{port,5432}' }],
      overloads: withOptional(1, strictAt([TEXT, TEXT, TEXT], arrayOf(TEXT), kernels.firstMatch)),
    },
    {
      name: 'regexp_matches',
      summary: 'As `regexp_match`, with a row for the first match or, under the flag `g`, for each.',
      examples: [{ sql: "regexp_matches('a1 b2', '(\\w)(\\d)', 'g')", result: '{a,1}\n{b,2}' }],
      overloads: withOptional(1, setOf([TEXT, TEXT, TEXT], arrayOf(TEXT), kernels.allMatches)),
    },
    {
      name: 'regexp_count',
      summary: 'Counts matches. The optional arguments are a starting position and flags.',
      examples: [{ sql: "regexp_count('a1 b22 c', '\\d+')", result: '2' }],
      overloads: withOptional(2, strictAt([TEXT, TEXT, INT4, TEXT], INT4, kernels.count)),
    },
    {
      name: 'regexp_instr',
      summary:
        'Finds where a match starts, or gives 0. The optional arguments are a starting position, which match, 1 for the position after it, flags, and which group.',
      examples: [{ sql: "regexp_instr('a1 b22', '\\d+', 1, 2)", result: '5' }],
      overloads: withOptional(5, strictAt([TEXT, TEXT, INT4, INT4, INT4, TEXT, INT4], INT4, kernels.position)),
    },
    {
      name: 'regexp_substr',
      summary: 'Takes a match. The optional arguments are a starting position, which match, flags, and which group.',
      examples: [{ sql: "regexp_substr('a1 b22', '\\d+', 1, 2)", result: '22' }],
      overloads: withOptional(4, strictAt([TEXT, TEXT, INT4, INT4, TEXT, INT4], TEXT, kernels.substring)),
    },
    {
      name: 'regexp_replace',
      summary:
        'Replaces the first match, or all under the flag `g`. In the replacement, `\\1` to `\\9` are groups and `\\&` is the match. The longer form takes a starting position, which match (0 for all), and flags.',
      examples: [{ sql: "regexp_replace('a1 b2', '(\\w)(\\d)', '\\2\\1', 'g')", result: '1a 2b' }],
      overloads: [
        strictAt([TEXT, TEXT, TEXT, TEXT], TEXT, kernels.replaceByFlags),
        ...withOptional(3, strictAt([TEXT, TEXT, TEXT, INT4, INT4, TEXT], TEXT, kernels.replace)),
      ],
    },
    {
      name: 'regexp_split_to_array',
      summary: 'Splits text at each match.',
      examples: [{ sql: "regexp_split_to_array('a, b,c', ',\\s*')", result: '{a,b,c}' }],
      overloads: withOptional(
        1,
        strictAt([TEXT, TEXT, TEXT], arrayOf(TEXT), () => {
          const split = kernels.split('regexp_split_to_array');
          return (text, pattern, flags) => collect(split(text, pattern, flags));
        }),
      ),
    },
    {
      name: 'regexp_split_to_table',
      summary: 'Splits text at each match, giving a row for each piece.',
      examples: [{ sql: "regexp_split_to_table('a  b', '\\s+')", result: 'a\nb' }],
      overloads: withOptional(
        1,
        setOf([TEXT, TEXT, TEXT], TEXT, () => kernels.split('regexp_split_to_table')),
      ),
    },
  ],
};
