import { BOOL, INT4, INT8, VOID } from '../../../core/types/sql-type.ts';
import type { Exact } from '../../../core/values.ts';
import type { AdvisoryLock } from '../connection-services.ts';
import type { CallSite, Family, FunctionDeclaration } from '../declaration.ts';
import { strictAt, waiting } from '../define.ts';
import { CHANGES_CONNECTION, connectionOf } from './connected.ts';

type Kind = Omit<AdvisoryLock, 'key'>;

const KEYS = [[INT8], [INT4, INT4]];
const MODES = ['exclusive', 'share'] as const;
const KINDS = (['session', 'transaction'] as const).flatMap((scope) => MODES.map((mode): Kind => ({ scope, mode })));

function nameOf(verb: string, { scope, mode }: Kind): string {
  return `advisory_${scope === 'transaction' ? 'xact_' : ''}${verb}${mode === 'share' ? '_shared' : ''}`;
}

function described({ mode }: Kind): string {
  return mode === 'share' ? 'a shared lock' : 'an exclusive lock';
}

function answering(kind: Kind, method: 'tryAcquire' | 'release'): FunctionDeclaration['overloads'] {
  const prepare =
    (site: CallSite) =>
    (...key: Exact[]) =>
      connectionOf(site).advisoryLocks[method]({ ...kind, key });
  return KEYS.map((params) => strictAt(params, BOOL, prepare, CHANGES_CONNECTION));
}

function lock(kind: Kind): FunctionDeclaration {
  const name = `pg_${nameOf('lock', kind)}`;
  const prepare =
    (site: CallSite) =>
    async (...key: Exact[]) => {
      await connectionOf(site).advisoryLocks.acquire({ ...kind, key });
      return '';
    };
  return {
    name,
    summary: `Waits for ${described(kind)}, which lasts as long as the ${kind.scope}.`,
    examples: [{ sql: `${name}(1)`, result: '' }],
    overloads: KEYS.map((params) => waiting(params, VOID, prepare)),
  };
}

function tryLock(kind: Kind): FunctionDeclaration {
  const name = `pg_try_${nameOf('lock', kind)}`;
  return {
    name,
    summary: `Takes ${described(kind)} for the ${kind.scope} if that needs no wait, and says whether it did.`,
    examples: [{ sql: `${name}(1, 2)`, result: 't' }],
    overloads: answering(kind, 'tryAcquire'),
  };
}

function unlock(kind: Kind): FunctionDeclaration {
  const name = `pg_${nameOf('unlock', kind)}`;
  return {
    name,
    summary: `Releases ${described(kind)} of the session once, and says whether it was held.`,
    examples: [{ sql: `${name}(404)`, result: 'f' }],
    overloads: answering(kind, 'release'),
  };
}

export const advisoryLockFunctions: Family = {
  title: 'Advisory locks',
  notes: 'A lock is named by one `bigint` or two integers, and means whatever the application says it does.',
  functions: [
    ...KINDS.flatMap((kind) => [lock(kind), tryLock(kind)]),
    ...KINDS.filter(({ scope }) => scope === 'session').map(unlock),
    {
      name: 'pg_advisory_unlock_all',
      summary: 'Releases all the locks that were taken for the session.',
      examples: [{ sql: 'pg_advisory_unlock_all()', result: '' }],
      overloads: [
        strictAt(
          [],
          VOID,
          (site) => () => {
            connectionOf(site).advisoryLocks.releaseAll();
            return '';
          },
          CHANGES_CONNECTION,
        ),
      ],
    },
  ],
};
