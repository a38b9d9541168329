/**
 * From text to the tree of ast.ts. The lexer makes tokens, a cursor moves over them, and the rules in grammar/ descend
 * recursively, never going back. They read PostgreSQL 15's SQL and the Lakehouse dialect as one language.
 */
import { POSTGRES } from '../dialect.ts';
import type { Expression, QualifiedName, Query, Statement, TypeName, Write } from './ast.ts';
import { Cursor } from './cursor.ts';
import { syntaxError } from './errors.ts';
import { selectInto } from './grammar/create-table.ts';
import { dottedNames, label, qualify } from './grammar/names.ts';
import { operatorExpression } from './grammar/operators.ts';
import type { IntoTarget, Parser } from './grammar/parser.ts';
import { queryAfter, withClause } from './grammar/queries.ts';
import { command } from './grammar/statements.ts';
import { memberType, typeName } from './grammar/types.ts';
import { queryOrWrite } from './grammar/writes.ts';

/** `start` and `end` bound the statement's text, without its semicolon. */
export type ParsedStatement = Statement & { readonly start: number; readonly end: number };

/** There is one grammar. The dialect says only how quoted text is read. */
export function parse(sql: string, dialect = POSTGRES): ParsedStatement[] {
  const p = new SqlParser(sql, dialect);
  const statements: ParsedStatement[] = [];
  while (p.token.kind !== 'end') {
    if (p.accept(';')) continue;
    const start = p.position;
    statements.push({ ...p.statement(), start, end: p.consumedTo });
    if (!p.atStatementEnd()) throw p.unexpected();
  }
  return statements;
}

export function parseExpression(text: string, dialect = POSTGRES): Expression {
  return parseWhole(text, (p) => p.expression(), dialect);
}

export function parseTypeName(text: string): TypeName {
  return parseWhole(text, typeName);
}

/** A type as it is read inside angle brackets. */
export function parseMemberType(text: string): TypeName {
  return parseWhole(text, memberType);
}

/** A name inside a string, as `nextval` takes. A keyword needs no quotes there. */
export function parseQualifiedName(text: string): QualifiedName {
  return parseWhole(text, (p) => qualify(dottedNames(p, label(p))));
}

function parseWhole<Result>(text: string, rule: (p: Parser) => Result, dialect = POSTGRES): Result {
  const p = new SqlParser(text, dialect);
  const result = rule(p);
  if (p.token.kind !== 'end') throw p.unexpected();
  return result;
}

class SqlParser extends Cursor implements Parser {
  /** How many queries are open. Only the outermost may have INTO. */
  #openQueries = 0;
  /** The INTO clause of the statement being read: null while one may still come. */
  #into: IntoTarget | null | 'forbidden' = 'forbidden';

  expression(): Expression {
    return operatorExpression(this, false);
  }

  restrictedExpression(): Expression {
    return operatorExpression(this, true);
  }

  query(): Query {
    return this.#insideQuery(() => queryAfter(this, withClause(this)));
  }

  queryOrWrite(): Query | Write {
    return this.#insideQuery(queryOrWrite);
  }

  statement(): Statement {
    return this.nested(command) ?? this.#outermostQuery();
  }

  selectInto(target: IntoTarget): void {
    if (this.#into !== null || this.#openQueries > 1) {
      throw syntaxError('SELECT ... INTO is not allowed here', target.name.position);
    }
    this.#into = target;
  }

  #outermostQuery(): Statement {
    this.#swapInto(null);
    const statement = this.queryOrWrite();
    const into = this.#swapInto('forbidden');
    return statement.kind === 'query' && into !== null && into !== 'forbidden'
      ? selectInto(into, statement)
      : statement;
  }

  #swapInto(next: null | 'forbidden'): IntoTarget | null | 'forbidden' {
    const previous = this.#into;
    this.#into = next;
    return previous;
  }

  #insideQuery<Result>(rule: (p: Parser) => Result): Result {
    this.#openQueries++;
    const result = this.nested(rule);
    this.#openQueries--;
    return result;
  }
}
