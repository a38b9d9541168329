import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { mapCharacters } from '../strings/text-builder.ts';
import { checkEscapeCharacter } from './like.ts';

const TRANSLATIONS = new Map(
  Object.entries({ '%': '.*', _: '.', '(': '(?:', '\\': '\\\\', '.': '\\.', '^': '\\^', $: '\\$' }),
);

/** The two escaped double quotes of `substring`. What comes before the first takes as little as it can. */
const SEPARATORS = ['){1,1}?(', '){1,1}(?:'];

/** Rewrites a SIMILAR TO pattern as a regular expression. */
export function similarToRegex(pattern: string, escapeCharacter = '\\'): string {
  checkEscapeCharacter(escapeCharacter);
  let escaped = false;
  let separators = 0;
  let bracketDepth = 0;
  let bracketHead = '';

  const inBrackets = (character: string): string => {
    const mayClose = bracketHead !== '' && bracketHead !== '^';
    if (character === '[') bracketDepth++;
    if (character === ']' && mayClose) bracketDepth--;
    if (!mayClose) bracketHead += character;
    return character === '\\' ? '\\\\' : character;
  };

  const afterEscape = (character: string): string => {
    bracketHead = '\\';
    if (character !== '"' || bracketDepth > 0) return `\\${character}`;
    if (separators < SEPARATORS.length) return SEPARATORS[separators++];
    throw new SqlError(
      SqlState.InvalidUseOfEscapeCharacter,
      'SQL regular expression may not contain more than two escape-double-quote separators',
    );
  };

  const body = mapCharacters(pattern, (character) => {
    const wasEscaped = escaped;
    escaped = !wasEscaped && character === escapeCharacter;
    if (escaped) return '';
    if (wasEscaped) return afterEscape(character);
    if (bracketDepth > 0) return inBrackets(character);
    if (character === '[') [bracketDepth, bracketHead] = [1, ''];
    return TRANSLATIONS.get(character) ?? character;
  });
  return `^(?:${body})$`;
}
