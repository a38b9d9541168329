import { assert } from '../../../core/errors.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { CallSite } from '../declaration.ts';
import type { ScalarOptions } from '../define.ts';

export const READS_CONNECTION: ScalarOptions = { volatility: 'stable', connection: 'immediate' };
export const CHANGES_CONNECTION: ScalarOptions = { volatility: 'volatile', connection: 'immediate' };

export function connectionOf({ connection }: CallSite): ConnectionServices {
  assert(connection, 'a function was run away from its connection');
  return connection;
}
