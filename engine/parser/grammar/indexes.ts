import type {
  CreateIndex,
  CreateSearchIndex,
  Expression,
  IndexElement,
  IndexStatement,
  Option,
  SearchIndex,
  WrittenExpression,
} from '../ast.ts';
import { USE_INVERTED_INDEX } from '../left-out.ts';
import { properties, storageParameters, string, unsignedInteger } from './literals.ts';
import { columnList, identifier, isName, qualifiedName, relationName } from './names.ts';
import { expression, type Parser } from './parser.ts';
import { bareCall } from './primary.ts';
import { sortOrder } from './windows.ts';

export const SEARCH_METHODS = ['vector', 'inverted', 'bloomfilter'] as const;

export function written(p: Parser, rule: (p: Parser) => Expression = expression): WrittenExpression {
  const { position } = p;
  return { expression: rule(p), text: p.textFrom(position) };
}

export function collation(p: Parser): IndexElement['collation'] {
  return p.accept('collate') ? qualifiedName(p) : null;
}

export function indexElement(p: Parser): IndexElement {
  const key = p.at('(') ? p.parenthesized(written) : written(p, columnOrCall);
  const collated = collation(p);
  const operatorClass = isName(p.token) && !p.at('nulls first') && !p.at('nulls last') ? qualifiedName(p) : null;
  if (operatorClass !== null && p.at('(')) throw p.unsupported('a parameter of an operator class');
  return { ...key, collation: collated, operatorClass, ...sortOrder(p) };
}

function columnOrCall(p: Parser): Expression {
  return bareCall(p) ?? { kind: 'column', qualifiers: [], ...identifier(p) };
}

export function nullsDistinct(p: Parser): boolean {
  return !p.accept('nulls') || p.expectAny(['distinct', 'not distinct']) === 'distinct';
}

export function includedColumns(p: Parser): CreateIndex['include'] {
  return p.accept('include') ? columnList(p) : [];
}

export function withStorageParameters(p: Parser): Option[] {
  return p.accept('with') ? storageParameters(p) : [];
}

/** After `CREATE [UNIQUE] INDEX`. */
export function createIndex(p: Parser, unique: boolean): CreateIndex {
  const concurrently = p.accept('concurrently');
  const ifNotExists = p.accept('if not exists');
  const name = p.at('on') && !ifNotExists ? null : identifier(p);
  p.expect('on');
  const table = relationName(p);
  if (p.at('using gin') || p.at('using gist')) {
    throw p.unsupported(`index method "${p.peek().key}"`, USE_INVERTED_INDEX);
  }
  const method = p.accept('using') ? identifier(p) : null;
  const keys = { elements: p.parenthesizedList(indexElement), include: includedColumns(p) };
  const options = { nullsDistinct: nullsDistinct(p), storageParameters: withStorageParameters(p) };
  if (p.at('tablespace')) throw p.unsupported('TABLESPACE');
  const where = p.accept('where') ? written(p) : null;
  return { kind: 'create-index', name, table, ifNotExists, unique, concurrently, method, ...keys, ...options, where };
}

/** After `CREATE method INDEX`. */
export function createSearchIndex(p: Parser, method: SearchIndex['method']): CreateSearchIndex {
  const ifNotExists = p.accept('if not exists');
  const name = identifier(p);
  p.expect('on');
  p.accept('table');
  const table = qualifiedName(p);
  const index = { name, method, column: p.parenthesized(identifier), ...annotations(p) };
  return { kind: 'create-search-index', table, ifNotExists, index };
}

/** BUILD INDEX, SHOW INDEX or DESC INDEX, if one starts here. */
export function indexStatement(p: Parser): IndexStatement | null {
  if (p.accept('build index')) {
    const name = identifier(p);
    p.expect('on');
    p.accept('table');
    return { kind: 'build-index', name, table: qualifiedName(p), where: p.accept('where') ? written(p) : null };
  }
  if (p.acceptAny(['show index from', 'show index in'])) {
    return { kind: 'show-index', table: qualifiedName(p), limit: p.accept('limit') ? unsignedInteger(p) : null };
  }
  // A table may be named `index`, and an index `extended`.
  if (!isName(p.peek(2)) || !p.acceptAny(['desc index', 'describe index'])) return null;
  return { kind: 'describe-index', extended: isName(p.peek()) && p.accept('extended'), name: qualifiedName(p) };
}

/** Tells the element `INDEX name (column) VECTOR` from a column that is named `index`. */
export function atInlineIndex(p: Parser): boolean {
  if (!p.at('index')) return false;
  if (p.at('on (', 2)) return true;
  return p.at('(', 2) && ['using', ...SEARCH_METHODS].some((word) => p.at(word, p.afterGroup(2)));
}

export function inlineIndex(p: Parser): SearchIndex {
  p.expect('index');
  const name = identifier(p);
  p.accept('on');
  const column = p.parenthesized(identifier);
  p.accept('using');
  return { name, column, method: p.expectAny(SEARCH_METHODS), ...annotations(p) };
}

/** COMMENT and PROPERTIES, in either order. */
export function annotations(p: Parser): Pick<SearchIndex, 'comment' | 'properties'> {
  const comment = (): string | null => (p.accept('comment') ? string(p) : null);
  const first = comment();
  const list = p.acceptAny(['properties', 'tblproperties']) ? properties(p) : [];
  return { comment: first ?? comment(), properties: list };
}
