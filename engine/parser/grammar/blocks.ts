import type { Block, Handler, Statement, Step } from '../ast.ts';
import { PROCEDURAL } from '../left-out.ts';
import { atString, string, wordOrString } from './literals.ts';
import { identifier } from './names.ts';
import type { Parser } from './parser.ts';

const AFTER_STEPS = new Set(['end', 'exception', 'when', 'else', 'elsif', 'elseif']);

export function doStatement(p: Parser): Statement {
  if (!atString(p)) language(p);
  const body = string(p);
  language(p);
  return { kind: 'do', body };
}

function language(p: Parser): void {
  if (!p.accept('language')) return;
  const name = wordOrString(p);
  if (name !== 'plpgsql') throw p.unsupported(`DO in language "${name}"`);
}

export function doBody(p: Parser): Block {
  const body = block(p);
  p.accept(';');
  return body;
}

function block(p: Parser): Block {
  p.refuse(PROCEDURAL, 'PL/pgSQL ');
  p.expect('begin');
  const body = steps(p);
  const handlers: Handler[] = [];
  if (p.accept('exception')) {
    do handlers.push(handler(p));
    while (p.at('when'));
  }
  p.expect('end');
  return { kind: 'block', steps: body, handlers };
}

function handler(p: Parser): Handler {
  p.expect('when');
  const conditions = [];
  do {
    p.refuse(PROCEDURAL, 'PL/pgSQL ');
    conditions.push(identifier(p));
  } while (p.accept('or'));
  p.expect('then');
  return { conditions, steps: steps(p) };
}

function steps(p: Parser): Step[] {
  const list: Step[] = [];
  while (!AFTER_STEPS.has(p.token.key)) {
    if (!p.accept('null')) list.push(p.nested(step));
    p.expect(';');
  }
  return list;
}

function step(p: Parser): Step {
  if (p.at('begin')) return block(p);
  if (p.accept('if')) return conditional(p);
  p.refuse(PROCEDURAL, 'PL/pgSQL ');
  const creates = p.at('create');
  const statement = p.statement();
  // Here INTO names a variable, where in plain SQL it makes a table.
  if (statement.kind === 'create-table-as' && !creates) throw p.unsupported('PL/pgSQL SELECT INTO');
  return { kind: 'sql', statement };
}

function conditional(p: Parser): Step {
  const condition = p.expression();
  p.expect('then');
  const branch = { kind: 'if', condition, steps: steps(p) } as const;
  if (p.acceptAny(['elsif', 'elseif'])) return { ...branch, otherwise: [p.nested(conditional)] };
  const otherwise = p.accept('else') ? steps(p) : [];
  p.expect('end if');
  return { ...branch, otherwise };
}
