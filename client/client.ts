import { Connection, type ConnectOptions, connectionString } from './connection.ts';
import { BufferedStream, type RealtimeStream, type RealtimeStreamOptions } from './stream.ts';

export interface Client {
  /** Opens a stream into one table, on a connection of its own. */
  realtimeStream(options: RealtimeStreamOptions): Promise<RealtimeStream>;
  /** Closes the streams that are still open, and rejects as the first of them to fail does. */
  close(): Promise<void>;
}

/**
 * Checks that the server can be reached, and returns a client of it.
 *
 * ```ts
 * const client = await connect({ url: 'postgres://postgres@127.0.0.1:5432/postgres' });
 * const stream = await client.realtimeStream({ table: 'orders', operate: 'CDC' });
 * ```
 */
export async function connect(options: ConnectOptions): Promise<Client> {
  const address = connectionString(options);
  await (await Connection.open(address)).close();
  const streams = new Set<RealtimeStream>();
  let isClosed = false;
  return {
    async realtimeStream(streamOptions) {
      if (isClosed) throw new Error('the client is closed');
      const stream: RealtimeStream = await BufferedStream.open(address, streamOptions, () => streams.delete(stream));
      streams.add(stream);
      if (!isClosed) return stream;
      await stream.close();
      throw new Error('the client is closed');
    },
    async close() {
      isClosed = true;
      const outcomes = await Promise.allSettled(Array.from(streams, (stream) => stream.close()));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    },
  };
}
