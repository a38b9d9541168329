import { notSupported, SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import type { ConnectOptions } from '../engine/session/client.ts';
import { writeNegotiateProtocolVersion } from './protocol/backend.ts';
import { protocolViolation, readStartup, type StartupPacket } from './protocol/frontend.ts';
import type { Inbox } from './protocol/inbox.ts';
import type { Outbox } from './protocol/outbox.ts';

export type Request =
  Extract<StartupPacket, { kind: 'cancel' }> | ({ readonly kind: 'connect' } & Omit<ConnectOptions, 'client'>);

const EXTENSION_PREFIX = '_pq_.';
const NOT_SETTINGS: ReadonlySet<string> = new Set(['user', 'database', 'options', 'replication']);

/** Finds out what a new client wants. Null if it leaves first. */
export async function negotiate(inbox: Inbox, out: Outbox): Promise<Request | null> {
  const declined = new Set<string>();
  for (;;) {
    const body = await inbox.nextStartupPacket();
    if (body === null) return null;
    const packet = readStartup(body);
    if (packet.kind === 'cancel') return packet;
    if (packet.kind === 'startup') {
      const extensions = [...packet.parameters.keys()].filter((name) => name.startsWith(EXTENSION_PREFIX));
      if (packet.minorVersion > 0 || extensions.length > 0) writeNegotiateProtocolVersion(out, extensions);
      return connectRequest(packet.parameters);
    }
    if (declined.has(packet.method)) throw protocolViolation('encryption was already declined');
    declined.add(packet.method);
    out.text('N');
    out.flush();
  }
}

function connectRequest(parameters: ReadonlyMap<string, string>): Request {
  const user = parameters.get('user');
  if (!user) {
    throw new SqlError(
      SqlState.InvalidAuthorizationSpecification,
      'no PostgreSQL user name specified in startup packet',
    );
  }
  if (!/^(false|off|no|0)$/i.test(parameters.get('replication') ?? 'off')) throw notSupported('replication');
  const named = [...parameters].filter(([name]) => !NOT_SETTINGS.has(name) && !name.startsWith(EXTENSION_PREFIX));
  const settings = [...settingsInOptions(parameters.get('options') ?? ''), ...named];
  return { kind: 'connect', user, database: parameters.get('database') || user, settings };
}

/** Reads `-c name=value` and `--name=value`. A backslash keeps the next character, even a space, in its word. */
function settingsInOptions(options: string): [string, string][] {
  const words = (options.match(/(?:\\.|[^\s\\])+/gs) ?? []).map((word) => word.replace(/\\(.)/gs, '$1'));
  const settings: [string, string][] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] === '-c' ? `-c${words[++index] ?? ''}` : words[index];
    const match = /^-[c-]([^=]+)=(.*)$/s.exec(word);
    if (!match) {
      throw new SqlError(SqlState.SyntaxError, `invalid command-line argument for server process: ${word}`, {
        hint: 'Write each option as -c name=value.',
      });
    }
    settings.push([match[1].replaceAll('-', '_'), match[2]]);
  }
  return settings;
}
