import type { Copy, CopyOption } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { optionValue, string } from './literals.ts';
import { identifier, label, optionalColumnList, qualifiedName } from './names.ts';
import { type Parser, whereClause } from './parser.ts';

/** After COPY. */
export function copy(p: Parser): Copy {
  if (p.at('(')) {
    const source = p.parenthesized(() => p.queryOrWrite());
    p.expect('to');
    return { kind: 'copy-to', source, options: streamAndOptions(p) };
  }
  const leading = p.at('binary') ? [oldOption(p)] : [];
  const target = { table: qualifiedName(p), columns: optionalColumnList(p) };
  const direction = p.expectAny(['from', 'to']);
  const options = [...leading, ...streamAndOptions(p)];
  if (direction === 'from') return { kind: 'copy-from', ...target, options, where: whereClause(p) };
  if (p.at('where')) throw syntaxError('WHERE clause not allowed with COPY TO', p.position);
  return { kind: 'copy-to', source: { kind: 'table', ...target }, options };
}

function streamAndOptions(p: Parser): CopyOption[] {
  if (p.token.kind === 'string' || p.at('program')) {
    throw p.unsupported('COPY with a file or a program on the server', "Use STDIN or STDOUT, as psql's \\copy does.");
  }
  p.expectAny(['stdin', 'stdout']);
  const { position } = p;
  const options: CopyOption[] = [];
  if (p.acceptAny(['using delimiters', 'delimiters'])) options.push({ name: 'delimiter', value: string(p), position });
  p.accept('with');
  if (p.at('(')) return [...options, ...p.parenthesizedList(option)];
  while (!p.atStatementEnd() && !p.at('where')) options.push(oldOption(p));
  return options;
}

function option(p: Parser): CopyOption {
  const name = label(p);
  if (p.at(',') || p.at(')')) return { ...name, value: null };
  if (p.at('(')) return { ...name, value: p.parenthesizedList(optionValue) };
  return { ...name, value: p.accept('*') ? '*' : optionValue(p) };
}

function oldOption(p: Parser): CopyOption {
  const { position } = p;
  const format = p.acceptAny(['binary', 'csv']);
  if (format !== null) return { name: 'format', value: format, position };
  const flag = p.acceptAny(['freeze', 'header']);
  if (flag !== null) return { name: flag, value: null, position };
  if (p.accept('force')) {
    const name = `force_${p.expectAny(['quote', 'not null', 'null']).replace(' ', '_')}`;
    return { name, value: p.accept('*') ? '*' : p.list(() => identifier(p).name), position };
  }
  const name = p.expectAny(['delimiter', 'null', 'quote', 'escape', 'encoding']);
  p.accept('as');
  return { name, value: string(p), position };
}
