import { configure, type ServerOptions } from './options.ts';
import { type Server, serve } from './server.ts';

export type { Server, ServerOptions };

/**
 * Starts Lakewire inside this process.
 *
 * ```ts
 * const server = await startServer({ port: 0 });
 * const client = new pg.Client(server.url);
 * ```
 */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  return await serve(configure(options));
}
