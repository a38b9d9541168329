import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Client } from './client.ts';
import type { SessionState } from './session-state.ts';
import type { SessionTransaction } from './session-transaction.ts';

const PAYLOAD_BYTES_LIMIT = 8000;

/** The channels that a session listens on. What arrives while it is in a transaction waits for the end of that. */
export class Notifications {
  readonly channels = new Set<string>();
  readonly #client: Client;
  #waiting: Parameters<Client['notification']>[] = [];

  constructor(client: Client) {
    this.#client = client;
  }

  receive(processId: number, channel: string, payload: string): void {
    if (this.channels.has(channel)) this.#waiting.push([processId, channel, payload]);
  }

  deliver(): void {
    if (this.#waiting.length === 0) return;
    for (const notification of this.#waiting) this.#client.notification(...notification);
    this.#waiting = [];
  }
}

/** What each transaction has sent as it commits, since equal notifications are delivered once. */
const sentBy = new WeakMap<SessionTransaction, Set<string>>();

export function notifyOnCommit(sender: SessionState, channel: string, payload: string): void {
  if (channel === '') throw new SqlError(SqlState.InvalidParameterValue, 'channel name cannot be empty');
  if (Buffer.byteLength(payload) >= PAYLOAD_BYTES_LIMIT) {
    throw new SqlError(SqlState.InvalidParameterValue, 'payload string too long');
  }
  const { transaction } = sender.block;
  const sent = sentBy.get(transaction) ?? new Set();
  sentBy.set(transaction, sent);
  transaction.afterCommit(() => {
    const key = `${channel}\0${payload}`;
    if (sent.has(key)) return;
    sent.add(key);
    for (const { state } of sender.engine.sessions.values()) {
      if (state.identity.database !== sender.identity.database) continue;
      state.notifications.receive(sender.identity.processId, channel, payload);
      if (state !== sender && state.block.status === 'idle' && !state.block.active) state.notifications.deliver();
    }
  });
}
