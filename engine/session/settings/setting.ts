import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { parseBool } from '../../../core/types/scalars/bool.ts';

/** How the values of a setting are read and shown. */
export interface Format<T> {
  /** As `pg_settings` names it. */
  readonly type: 'bool' | 'integer' | 'enum' | 'string';
  parse(text: string, name: string): T;
  show(value: T): string;
}

export interface Setting<T = unknown> {
  readonly name: string;
  readonly summary: string;
  readonly format: Format<T>;
  readonly initial: T;
  /** The client is told its value on connecting, and of every change. */
  readonly reported?: boolean;
  readonly readOnly?: boolean;
  /** It reads back as set, and has no effect because no result could depend on it. */
  readonly hint?: boolean;
  /** SET takes several values, which are joined by commas. Names are quoted where they need it. */
  readonly list?: 'words' | 'names';
  /** It belongs to one transaction, which begins with the value of this other setting. */
  readonly beginsAs?: Setting<T>;
  /** It is another name for this setting, and may spell the values in its own way. */
  readonly aliasOf?: Setting<T>;
  /** Its value until it is set, where that follows from another setting. */
  preset?(settings: SettingValues): T | undefined;
}

export interface SettingValues {
  get<T>(setting: Setting<T>): T;
}

export function invalidValue(name: string, text: string, hint?: string): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, `invalid value for parameter "${name}": "${text}"`, { hint });
}

/** For a value that PostgreSQL takes and we cannot honour. */
export function unsupportedValue(name: string, text: string, supported: string): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, `value "${text}" for parameter "${name}" is not supported`, {
    hint: `Supported values: ${supported}.`,
  });
}

export const text: Format<string> = { type: 'string', parse: (value) => value, show: (value) => value };

export const flag: Format<boolean> = {
  type: 'bool',
  parse(value, name) {
    const parsed = parseBool(value);
    if (parsed !== undefined) return parsed;
    throw new SqlError(SqlState.InvalidParameterValue, `parameter "${name}" requires a Boolean value`);
  },
  show: (value) => (value ? 'on' : 'off'),
};

/** A flag as the Lakehouse dialect shows one. */
export const trueOrFalse: Format<boolean> = { ...flag, show: String };

/** `refused` are the further choices that PostgreSQL has. */
export function choice<const T extends string>(choices: readonly T[], refused: readonly string[] = []): Format<T> {
  return {
    type: 'enum',
    parse(value, name) {
      const wanted = value.toLowerCase();
      const found = choices.find((candidate) => candidate === wanted);
      if (found !== undefined) return found;
      if (refused.includes(wanted)) throw unsupportedValue(name, value, choices.join(', '));
      throw invalidValue(name, value, `Available values: ${choices.join(', ')}.`);
    },
    show: (value) => value,
  };
}

/** A setting that we can honour at one value only. */
export function only<T>(format: Format<T>, supported: T): Format<T> {
  return {
    ...format,
    parse(value, name) {
      if (format.parse(value, name) === supported) return supported;
      throw unsupportedValue(name, value, format.show(supported) || "''");
    },
  };
}

/** Each unit with its size in base units, largest first. */
type Units = ReadonlyMap<string, number>;

const LARGEST = 2 ** 31 - 1;
const QUANTITY = /^\s*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i;

export function integer(min: number, max = LARGEST, units: Units = new Map()): Format<number> {
  const base = [...units].find(([, size]) => size === 1)?.[0];
  return {
    type: 'integer',
    parse(value, name) {
      const [, digits, unit] = QUANTITY.exec(value) ?? [];
      if (digits === undefined) throw invalidValue(name, value);
      const size = unit === '' ? 1 : units.get(unit);
      if (size === undefined) throw invalidValue(name, value, base && unitsHint(units));
      const amount = Math.round(Number(digits) * size) + 0;
      if (Math.abs(amount) > LARGEST) throw invalidValue(name, value, 'Value exceeds integer range.');
      if (amount >= min && amount <= max) return amount;
      throw new SqlError(
        SqlState.InvalidParameterValue,
        `${amount}${base ? ` ${base}` : ''} is outside the valid range for parameter "${name}" (${min} .. ${max})`,
      );
    },
    show(amount) {
      const fitting = amount > 0 ? [...units].find(([, size]) => amount % size === 0) : undefined;
      return fitting ? `${amount / fitting[1]}${fitting[0]}` : String(amount);
    },
  };
}

function unitsHint(units: Units): string {
  const quoted = [...units.keys()].reverse().map((unit) => `"${unit}"`);
  return `Valid units for this parameter are ${quoted.slice(0, -1).join(', ')}, and ${quoted.at(-1)}.`;
}

export const milliseconds = integer(
  0,
  LARGEST,
  new Map(Object.entries({ d: 86_400_000, h: 3_600_000, min: 60_000, s: 1000, ms: 1, us: 0.001 })),
);

export const kilobytes = integer(
  64,
  LARGEST,
  new Map(Object.entries({ TB: 2 ** 30, GB: 2 ** 20, MB: 2 ** 10, kB: 1, B: 2 ** -10 })),
);
