import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castFunction } from '../../../core/types/casts.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { TEXT } from '../../../core/types/sql-type.ts';
import type { Present, Value } from '../../../core/values.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import type { CallSite, Family } from '../declaration.ts';
import { nullable, nullableAt, STABLE, strict, strictAt, variadic } from '../define.ts';
import { invalidParameter, outOfRange } from '../errors.ts';
import { lengthOf } from './code-points.ts';
import { repeat } from './editing.ts';
import { joinTexts, replaceText, TextBuilder } from './text-builder.ts';

const PERCENT_HINT = 'For a single "%" use "%%".';

/** Prints each argument as its type's output function does. */
function printer({ argTypes, settings }: CallSite): (args: readonly Value[]) => (string | null)[] {
  const codecs = argTypes.map((type) => codecOf(type));
  return (args) => args.map((value, index) => (value === null ? null : codecs[index].format(value, settings)));
}

function joinPresent(texts: readonly (string | null)[], separator: string): string {
  return joinTexts(
    texts.filter((text) => text !== null),
    separator,
  );
}

export function quoteLiteral(text: string | null): string {
  if (text === null) return 'NULL';
  const quoted = `'${replaceText(text, "'", "''")}'`;
  return text.includes('\\') ? `E${replaceText(quoted, '\\', '\\\\')}` : quoted;
}

function quoteAsText({ argTypes, settings }: CallSite) {
  const toText = castFunction(argTypes[0], TEXT, true, settings);
  return (value: Present | null) => quoteLiteral(value === null ? null : String(toText(value)));
}

function convert(type: string, text: string | null): string {
  if (type === 's') return text ?? '';
  if (type === 'L') return quoteLiteral(text);
  if (text !== null) return quoteIdentifier(text);
  throw new SqlError(SqlState.NullValueNotAllowed, 'null values cannot be formatted as an SQL identifier');
}

function widthOf(text: string | null): number {
  if (text !== null && !/^\s*[+-]?\d+\s*$/.test(text)) {
    throw new SqlError(SqlState.InvalidTextRepresentation, `invalid input syntax for type integer: "${text}"`);
  }
  if (Math.abs(Number(text)) > 0x7fffffff) throw outOfRange('number is out of range');
  return Number(text);
}

/** `args[0]` is the template, so that the others have the numbers that it calls them by. */
function format(template: string, args: readonly (string | null)[]): string {
  let latest = 0;
  const take = (position: string | undefined): string | null => {
    latest = position === undefined ? latest + 1 : Number(position);
    if (latest === 0) throw invalidParameter('format specifies argument 0, but arguments are numbered from 1');
    if (latest >= args.length) throw invalidParameter('too few arguments for format()');
    return args[latest];
  };

  const out = new TextBuilder();
  let done = 0;
  for (const match of template.matchAll(/%%|%(?:(\d+)\$)?(-*)(?:(\d+)|(\*)(?:(\d+)\$)?)?(.?)/gsu)) {
    const [specifier, position, minus, digits, star, widthPosition, type] = match;
    out.add(template.slice(done, match.index));
    done = match.index + specifier.length;
    if (specifier === '%%') {
      out.add('%');
      continue;
    }
    if (type === '') throw invalidParameter('unterminated format() type specifier', PERCENT_HINT);
    if (!'sIL'.includes(type)) throw invalidParameter(`unrecognized format() type specifier "${type}"`, PERCENT_HINT);
    const width = widthOf(star ? take(widthPosition) : (digits ?? null));
    const text = convert(type, take(position));
    const padding = repeat(' ', Math.abs(width) - lengthOf(text));
    out.add(minus || width < 0 ? text + padding : padding + text);
  }
  out.add(template.slice(done));
  return out.text();
}

function formatAt(site: CallSite) {
  const print = printer(site);
  return (template: string | null, ...args: Value[]) =>
    template === null ? null : format(template, print([template, ...args]));
}

export const textFormatting: Family = {
  title: 'Building and quoting text',
  functions: [
    {
      name: 'concat',
      summary: 'Joins the text of its arguments, leaving out NULLs.',
      examples: [{ sql: "concat('v', 2, NULL, '.', 0)", result: 'v2.0' }],
      overloads: [
        nullableAt(
          [variadic('any')],
          TEXT,
          (site) => {
            const print = printer(site);
            return (...args) => joinPresent(print(args), '');
          },
          STABLE,
        ),
      ],
    },
    {
      name: 'concat_ws',
      summary: 'As `concat`, with the first argument between the others.',
      examples: [{ sql: "concat_ws('-', 2031, NULL, 'Q2')", result: '2031-Q2' }],
      overloads: [
        nullableAt(
          [TEXT, variadic('any')],
          TEXT,
          (site) => {
            const print = printer(site);
            return (separator, ...args) => (separator === null ? null : joinPresent(print([null, ...args]), separator));
          },
          STABLE,
        ),
      ],
    },
    {
      name: 'format',
      summary:
        'Fills a template. `%s` is plain text, `%I` an identifier and `%L` a literal; each may name its argument and a width, as `%2$-10s` does.',
      examples: [{ sql: "format('SET %I = %L', 'My Name', 'O''Hara')", result: `SET "My Name" = 'O''Hara'` }],
      overloads: [
        nullableAt([TEXT], TEXT, formatAt, STABLE),
        nullableAt([TEXT, variadic('any')], TEXT, formatAt, STABLE),
      ],
    },
    {
      name: 'quote_ident',
      summary: 'Puts a name in double quotes, if SQL needs them.',
      examples: [{ sql: "quote_ident('select')", result: '"select"' }],
      overloads: [strict([TEXT], TEXT, (name) => quoteIdentifier(name))],
    },
    {
      name: 'quote_literal',
      summary: 'Writes a value as a string literal.',
      examples: [{ sql: "quote_literal('O''Hara')", result: "'O''Hara'" }],
      overloads: [strict([TEXT], TEXT, quoteLiteral), strictAt(['anyelement'], TEXT, quoteAsText, STABLE)],
    },
    {
      name: 'quote_nullable',
      summary: 'As `quote_literal`, but NULL becomes the word.',
      examples: [{ sql: 'quote_nullable(NULL)', result: 'NULL' }],
      overloads: [nullable([TEXT], TEXT, quoteLiteral), nullableAt(['anyelement'], TEXT, quoteAsText, STABLE)],
    },
  ],
};
