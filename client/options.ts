import { inspect } from 'node:util';
import { RETRY_STATUSES, type RetryStatus } from './errors.ts';

const FLUSH_MODES = ['AUTO_FLUSH_BACKGROUND', 'AUTO_FLUSH_SYNC'] as const;

export type FlushMode = (typeof FLUSH_MODES)[number];

export interface StreamOptions {
  /** Under `AUTO_FLUSH_SYNC`, `apply` waits for each send to end. By default it goes on meanwhile. */
  readonly flushMode?: FlushMode;
  /** A buffer is sent when it has this many rows (default 100), */
  readonly mutationBufferLinesNum?: number;
  /** or about this many bytes of values (default 5 MB), */
  readonly mutationBufferSpace?: number;
  /** or this many milliseconds after its first row (default 10,000). */
  readonly flushInterval?: number;
  /** How many buffers may exist at once (default 5). */
  readonly mutationBufferMaxNum?: number;
  /** Whether a failed send is tried again (default false). */
  readonly requestFailedRetryEnable?: boolean;
  /** The most retries of one buffer (default 5). */
  readonly requestFailedRetryTimes?: number;
  /** Milliseconds before each retry (default 5,000). */
  readonly requestFailedRetryInternalMs?: number;
  /** Whether each retry is logged to stderr (default false). */
  readonly requestFailedRetryLogDebugEnable?: boolean;
  /** The failures to retry (default `THROTTLED`). A lost connection is retried whatever this says. */
  readonly requestFailedRetryStatus?: RetryStatus | readonly RetryStatus[];
}

export type Settings = Required<StreamOptions> & { readonly requestFailedRetryStatus: readonly RetryStatus[] };

/** Node runs a timer with a longer delay at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function resolveOptions(options: StreamOptions): Settings {
  const whole = (name: keyof StreamOptions, initial: number, least: number, most = Number.MAX_SAFE_INTEGER) => {
    const value = options[name] ?? initial;
    if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
    throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${inspect(value)}`);
  };
  const flag = (name: keyof StreamOptions) => oneOf(name, options[name] ?? false, [true, false]);
  const statuses = [options.requestFailedRetryStatus ?? 'THROTTLED'].flat();
  const settings: Settings = {
    flushMode: oneOf('flushMode', options.flushMode ?? 'AUTO_FLUSH_BACKGROUND', FLUSH_MODES),
    mutationBufferLinesNum: whole('mutationBufferLinesNum', 100, 1),
    mutationBufferSpace: whole('mutationBufferSpace', 5 * 2 ** 20, 1),
    flushInterval: whole('flushInterval', 10_000, 0, LONGEST_TIMER),
    mutationBufferMaxNum: whole('mutationBufferMaxNum', 5, 1),
    requestFailedRetryEnable: flag('requestFailedRetryEnable'),
    requestFailedRetryTimes: whole('requestFailedRetryTimes', 5, 0),
    requestFailedRetryInternalMs: whole('requestFailedRetryInternalMs', 5000, 0, LONGEST_TIMER),
    requestFailedRetryLogDebugEnable: flag('requestFailedRetryLogDebugEnable'),
    requestFailedRetryStatus: statuses.map((status) => oneOf('requestFailedRetryStatus', status, RETRY_STATUSES)),
  };
  refuseOthers(options, Object.keys(settings));
  return settings;
}

export function oneOf<Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const found = choices.find((choice) => choice === value);
  if (found === undefined) throw new TypeError(`${name} must be one of ${choices.join(', ')}, not ${inspect(value)}`);
  return found;
}

export function refuseOthers(options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) throw new TypeError(`there is no option "${stray}": choose from ${known.join(', ')}`);
}
