import { inspect } from 'node:util';
import type { Logger } from '../engine/session/client.ts';

function log(level: string, message: string): void {
  console.error(`${new Date().toISOString()} ${level} ${message}`);
}

export const stderrLogger: Logger = {
  info: (message) => log('INFO', message),
  error: (message, cause) => log('ERROR', cause === undefined ? message : `${message}: ${inspect(cause)}`),
};

/** The first line only, as the rest of a runtime's message may be a stack. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n', 1)[0];
}
