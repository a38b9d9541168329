/** Writes docs/functions.md from the declarations. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Example, Family, FunctionDeclaration, Overload } from '../engine/functions/declaration.ts';
import { MAX_ARRAY_ELEMENTS, MAX_TEXT_LENGTH } from '../engine/functions/errors.ts';
import { families } from '../engine/functions/families.ts';
import { LEFT_OUT } from '../engine/functions/left-out.ts';
import { paramKind } from '../engine/functions/registry.ts';

export const REFERENCE_PATH = fileURLToPath(new URL('../docs/functions.md', import.meta.url));

const INTRODUCTION = `# Functions and operators

This page is generated from the declarations in \`engine/functions/\` by \`npx tsx scripts/function-reference.ts\`, and
every example runs as a test. Read an example as if \`SELECT\` came before it. Those about sequences
follow \`CREATE TABLE orders (id serial)\`.

Unless its entry says otherwise, a function behaves as in PostgreSQL 15 under the locale C.UTF-8, and gives NULL when an
argument is NULL. Making text or bytes longer than ${MAX_TEXT_LENGTH.toLocaleString('en')}, or an array of more than
${MAX_ARRAY_ELEMENTS.toLocaleString('en')} elements, is error 54000.`;

function code(text: string): string {
  return `\`${text.replaceAll('|', '\\|')}\``;
}

function resultName({ params, returns }: Overload): string {
  if (typeof returns !== 'function') return paramKind(returns);
  return (
    returns.shown ??
    paramKind(returns(params.map((param) => (typeof param === 'string' ? { kind: 'unknown' } : param))))
  );
}

function signature(overload: Overload): string {
  const params = overload.params.map(paramKind).join(', ') + (overload.variadic ? '...' : '');
  return `(${params}) → ${overload.kind === 'set' ? 'setof ' : ''}${resultName(overload)}`;
}

function example({ sql, result }: Example): string {
  const rows = result?.split('\n').map((row) => (row === '' ? 'empty' : code(row)));
  return `${code(sql)} → ${rows?.join(', ') ?? 'NULL'}`;
}

function entry({ name, aliases = [], summary, overloads, examples }: FunctionDeclaration): string {
  const cells = [
    [name, ...aliases].map(code).join(', '),
    overloads.map(signature).join('<br>'),
    [summary.replaceAll('|', '\\|'), ...examples.map(example)].join('<br>'),
  ];
  return `| ${cells.join(' | ')} |`;
}

function chapter({ title, notes, functions }: Family): string {
  const table = ['| Name | Types | Meaning |', '|---|---|---|', ...functions.map(entry)].join('\n');
  return [`## ${title}`, notes, table].filter(Boolean).join('\n\n');
}

function link({ title }: Family): string {
  return `- [${title}](#${title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')})`;
}

function leftOut(): string {
  const rows = LEFT_OUT.map(({ names, hint }) => `| ${names.map(code).join(', ')} | ${hint} |`);
  const opening = 'These are error 0A000, and so are the ranking functions under `WITHIN GROUP`.';
  return ['## Left out', '', opening, '', '| Name | Instead |', '|---|---|', ...rows].join('\n');
}

export function functionReference(): string {
  const chapters = families
    .map((family) => ({ ...family, functions: family.functions.filter(({ internal }) => !internal) }))
    .filter(({ functions }) => functions.length > 0);
  return `${[INTRODUCTION, chapters.map(link).join('\n'), ...chapters.map(chapter), leftOut()].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE_PATH, functionReference());
