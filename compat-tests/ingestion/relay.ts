import { once } from 'node:events';
import { createConnection, createServer, type Socket } from 'node:net';
import { portOf } from '../rig/processes.ts';

/** Says how many bytes of a chunk get through. If that is not all of them, the connection is then cut. */
type Filter = (chunk: Buffer, direction: 'request' | 'reply') => number;

export const PASS_ALL: Filter = (chunk) => chunk.length;

/** Stands between a client and a server on this machine, so that a test can cut their connections or move the server. */
export class Relay {
  serverPort: number;
  filter = PASS_ALL;
  cuts = 0;
  readonly #sockets = new Set<Socket>();
  readonly #listener = createServer((socket) => this.#join(socket, createConnection(this.serverPort, '127.0.0.1')));

  static async start(serverPort: number): Promise<Relay> {
    const relay = new Relay(serverPort);
    await once(relay.#listener.listen(0, '127.0.0.1'), 'listening');
    return relay;
  }

  private constructor(serverPort: number) {
    this.serverPort = serverPort;
  }

  get url(): string {
    return `postgres://postgres@127.0.0.1:${portOf(this.#listener)}/postgres`;
  }

  close(): void {
    this.#listener.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #join(client: Socket, server: Socket): void {
    this.#forward(client, server, 'request');
    this.#forward(server, client, 'reply');
  }

  #forward(from: Socket, to: Socket, direction: 'request' | 'reply'): void {
    this.#sockets.add(from.setNoDelay());
    from.on('error', () => {});
    from.on('close', () => {
      this.#sockets.delete(from);
      to.end();
    });
    from.on('data', (chunk) => {
      const passed = this.filter(chunk, direction);
      to.write(chunk.subarray(0, passed));
      if (passed === chunk.length) return;
      this.cuts++;
      from.destroy();
    });
  }
}
