import type { ClusterOptions, ClusterStatement, Identifier, Option } from '../ast.ts';
import { optionValue, string } from './literals.ts';
import { identifier, isLabel, label } from './names.ts';
import type { Parser } from './parser.ts';

/** The usual cluster is named `default`, which is a reserved word. */
export function clusterName(p: Parser): Identifier {
  return p.at('default') ? label(p) : identifier(p);
}

/** After USE. */
export function use(p: Parser): ClusterStatement {
  const word = isLabel(p.peek()) ? p.acceptAny(['schema', 'vcluster']) : null;
  return { kind: 'use', target: word ?? 'schema', name: word === 'vcluster' ? clusterName(p) : identifier(p) };
}

export function createCluster(p: Parser): ClusterStatement {
  return {
    kind: 'create-vcluster',
    ifNotExists: p.accept('if not exists'),
    name: clusterName(p),
    ...clusterOptions(p),
  };
}

export function alterCluster(p: Parser): ClusterStatement {
  const head = { kind: 'alter-vcluster', ifExists: p.accept('if exists'), name: clusterName(p) } as const;
  const verb = p.expectAny(['resume', 'suspend force', 'suspend', 'cancel all jobs', 'set']);
  if (verb === 'set' && p.atStatementEnd()) throw p.unexpected();
  return { ...head, action: verb === 'set' ? clusterOptions(p) : verb };
}

export function dropCluster(p: Parser): ClusterStatement {
  return { kind: 'drop-vcluster', ifExists: p.accept('if exists'), name: clusterName(p), force: p.accept('force') };
}

function clusterOptions(p: Parser): ClusterOptions {
  const options: Option[] = [];
  while (p.at('=', 1)) {
    const key = label(p);
    p.expect('=');
    options.push({ ...key, value: optionValue(p) });
    p.accept(',');
  }
  return { options, comment: p.accept('comment') ? string(p) : null };
}
