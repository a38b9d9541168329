/** The first step in reading a date, a time or an interval. */
import { MONTH_NAMES, WEEKDAY_NAMES } from './calendar.ts';

export interface Token {
  /** A `compound` is a date such as `2031-04-09` or `9/apr/31`, or a zone such as `europe/oslo`. */
  readonly kind: 'clock' | 'compound' | 'number' | 'word' | 'signed';
  readonly text: string;
}

const MAX_TOKENS = 25;
const MAX_LENGTH = 400;

function namesAndShortNames(names: readonly string[], first: number): [string, number][] {
  return names.flatMap((name, index) =>
    [name, name.slice(0, 3)].map((form): [string, number] => [form.toLowerCase(), index + first]),
  );
}

export const MONTHS = new Map([...namesAndShortNames(MONTH_NAMES, 1), ['sept', 9]]);
export const WEEKDAYS = new Set([
  ...namesAndShortNames(WEEKDAY_NAMES, 0).map(([name]) => name),
  'tues',
  'weds',
  'thur',
  'thurs',
]);

/** These end before a digit, where any other word would go on as the name of a zone. */
const SHORT_WORDS = ['t', 'j', 'jd', 'julian', 'y', 'm', 'd', 'h', 's', 'mm', 'am', 'pm', 'ad', 'bc', 'at', 'on'];
const KEYWORDS = [...MONTHS.keys(), ...WEEKDAYS, ...SHORT_WORDS].join('|');

const PATTERNS: readonly (readonly [Token['kind'] | 'skip', RegExp])[] = [
  ['clock', /\d+:[\d:.]*/y],
  ['compound', /\d+([-/.])\d+\1(?:\d|\1)*/y],
  ['number', /\d+\.\d+|\.\d*/y],
  ['compound', /\d+[-/]\d+|\d+([-/.])(?:[a-z\d]|\1)*/y],
  ['number', /\d+/y],
  ['word', new RegExp(`(?:${KEYWORDS})(?=[+\\d])`, 'y')],
  ['compound', /[a-z]+[-/.+\d][-+/_.:a-z\d]*/y],
  ['word', /[a-z]+|[+-] *[a-z]+/y],
  ['signed', /[+-] *\d[-\d:.]*/y],
  ['skip', /[\t-\r -*,/:-@[-`{-~]+/y],
];

/** In lower case. Undefined when the text cannot be split. */
export function tokenize(input: string): Token[] | undefined {
  if (input.length > MAX_LENGTH) return undefined;
  const text = input.toLowerCase();
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    const found = PATTERNS.find(([, pattern]) => {
      pattern.lastIndex = position;
      return pattern.test(text);
    });
    if (found === undefined) return undefined;
    const [kind, { lastIndex }] = found;
    if (kind !== 'skip') tokens.push({ kind, text: text.slice(position, lastIndex).replaceAll(' ', '') });
    position = lastIndex;
  }
  return tokens.length > MAX_TOKENS ? undefined : tokens;
}
