import { RE2JS, RE2JSException } from 're2js';
import { mapOf } from '../../../core/types/nested/map.ts';
import { arrayOf, BOOL, INT4, TEXT } from '../../../core/types/sql-type.ts';
import { collect } from '../arrays/shape.ts';
import { strictAt, withOptional } from '../define.ts';
import { checkArraySize, invalidParameter } from '../errors.ts';
import { invalidRegex } from '../patterns/regex-atoms.ts';
import { rememberLast } from '../remember-last.ts';
import { advance, lengthOf, widthAt } from '../strings/code-points.ts';
import { TextBuilder } from '../strings/text-builder.ts';
import { declared, lakehouseFamily } from './family.ts';

type Matcher = ReturnType<RE2JS['matcher']>;

const MAX_PATTERN_LENGTH = 2 ** 15;

function compile(pattern: string): RE2JS {
  if (pattern.length > MAX_PATTERN_LENGTH) throw invalidRegex('regular expression is too complex');
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    throw error instanceof RE2JSException ? invalidRegex(error.message.replace('error parsing regexp: ', '')) : error;
  }
}

/** Gives one matcher again and again, standing at each match in turn. */
function* matches(regex: RE2JS, text: string, from = 0): Generator<Matcher, undefined> {
  const matcher = regex.matcher(text);
  for (let found = matcher.find(from); found; found = matcher.find()) {
    const splitsCharacter = matcher.start() > 0 && widthAt(text, matcher.start() - 1) === 2;
    if (!splitsCharacter) yield matcher;
  }
}

function checkGroup(regex: RE2JS, group: number): void {
  if (group < 0 || group > regex.groupCount()) throw invalidParameter(`regular expression has no group ${group}`);
}

function* groups(regex: RE2JS, text: string, group = 1): Generator<string, undefined> {
  checkGroup(regex, group);
  for (const match of matches(regex, text)) yield match.group(group) ?? '';
}

/** With a positive `limit`, the last piece is all the rest. */
function* pieces(regex: RE2JS, text: string, limit = 0): Generator<string, undefined> {
  let [done, count] = [0, 1];
  for (const match of matches(regex, text)) {
    if (count === limit) break;
    if (match.end() === done || match.start() === text.length) continue;
    yield text.slice(done, match.start());
    done = match.end();
    count++;
  }
  yield text.slice(done);
}

/** `$1` is a group, and a backslash makes the next character plain. */
function replaceAll(regex: RE2JS, text: string, replacement: string, start = 1): string {
  if (start < 1) throw invalidParameter(`invalid value for parameter "start": ${start}`);
  if (start > 1 && start > lengthOf(text)) return text;
  const template = replacement.split(/(\$\d|\\.)/s).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece[0] !== '$') return piece.slice(1);
    checkGroup(regex, Number(piece[1]));
    return Number(piece[1]);
  });
  const out = new TextBuilder();
  let done = 0;
  for (const match of matches(regex, text, advance(text, 0, start - 1))) {
    out.add(text.slice(done, match.start()));
    for (const piece of template) out.add(typeof piece === 'string' ? piece : (match.group(piece) ?? ''));
    done = match.end();
  }
  out.add(text.slice(done));
  return out.text();
}

/** The `prepare` of a function whose second argument is a pattern. */
function withRegex<Rest extends unknown[], Result>(kernel: (regex: RE2JS, text: string, ...rest: Rest) => Result) {
  return () => {
    const regexOf = rememberLast(compile);
    return (text: string, pattern: string, ...rest: Rest) => kernel(regexOf(pattern), text, ...rest);
  };
}

function textToMap() {
  const [pairRegex, keyRegex] = [rememberLast(compile), rememberLast(compile)];
  return (text: string, pairSeparator = ',', keySeparator = ':') => {
    const entries = new Map<string, string | null>();
    for (const pair of pieces(pairRegex(pairSeparator), text)) {
      const [key = '', value = null] = pieces(keyRegex(keySeparator), pair, 2);
      checkArraySize(entries.set(key, value).size);
    }
    return [...entries];
  };
}

export const lakehousePatterns = lakehouseFamily(
  'Lakehouse patterns',
  "These take RE2's syntax, in which the first alternative that matches wins. Write a pattern as `r'...'` to keep its backslashes.",
  [
    declared(
      'rlike',
      'Tells whether the pattern matches anywhere. `RLIKE` and `REGEXP` are its operators.',
      ["'a1' RLIKE r'\\d'", 't'],
      strictAt(
        [TEXT, TEXT],
        BOOL,
        withRegex((regex, text) => regex.test(text)),
      ),
    ),
    declared(
      'regexp_extract',
      'Gives a group of the first match, by default group 1, or an empty string. Group 0 is the whole match.',
      ["regexp_extract('10-20', r'(\\d+)-(\\d+)', 2)", '20'],
      ...withOptional(
        1,
        strictAt(
          [TEXT, TEXT, INT4],
          TEXT,
          withRegex((regex, text, group: number) => groups(regex, text, group).next().value ?? ''),
        ),
      ),
    ),
    declared(
      'regexp_extract_all',
      'As `regexp_extract`, for every match.',
      ["regexp_extract_all('a1 b2', r'(\\w)\\d')::string", '[a, b]'],
      ...withOptional(
        1,
        strictAt(
          [TEXT, TEXT, INT4],
          arrayOf(TEXT),
          withRegex((regex, text, group: number) => collect(groups(regex, text, group))),
        ),
      ),
    ),
    declared(
      'regexp_replace',
      'Replaces every match from a start on. `$1` stands for a group.',
      ["regexp_replace('a1 b2', r'(\\w)(\\d)', '$2$1')", '1a 2b'],
      ...withOptional(1, strictAt([TEXT, TEXT, TEXT, INT4], TEXT, withRegex(replaceAll))),
    ),
    declared(
      'regexp_count',
      'Counts the matches.',
      ["regexp_count('a b c', r'\\b\\w')", '3'],
      strictAt(
        [TEXT, TEXT],
        INT4,
        withRegex((regex, text) => {
          let count = 0;
          for (const _ of matches(regex, text)) count++;
          return count;
        }),
      ),
    ),
    declared(
      'regexp_instr',
      'Gives the position of the first match, or 0.',
      ["regexp_instr('ab12', r'\\d')", '3'],
      strictAt(
        [TEXT, TEXT],
        INT4,
        withRegex((regex, text) => {
          const [match] = matches(regex, text);
          return match ? lengthOf(text.slice(0, match.start())) + 1 : 0;
        }),
      ),
    ),
    declared(
      'split',
      'Splits at each match, into at most `limit` pieces if that is positive. Empty pieces are kept.',
      ["split('a1b22c', '[0-9]+', 2)::string", '[a, b22c]'],
      ...withOptional(
        1,
        strictAt(
          [TEXT, TEXT, INT4],
          arrayOf(TEXT),
          withRegex((regex, text, limit: number) => collect(pieces(regex, text, limit))),
        ),
      ),
    ),
    declared(
      'str_to_map',
      'Splits into pairs, and each into a key and a value. The patterns are `,` and `:` by default.',
      ["str_to_map('a:1,b')", '{"a":"1","b":null}'],
      ...withOptional(2, strictAt([TEXT, TEXT, TEXT], mapOf(TEXT, TEXT), textToMap)),
    ),
  ],
);
