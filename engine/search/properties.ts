import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Properties } from '../catalog/definitions.ts';
import { invalidParameter } from '../functions/errors.ts';

/** Reads the properties of an index, or the options of a match. `finish` refuses any that nobody asked for. */
export class PropertyReader {
  readonly #values: ReadonlyMap<string, string>;
  readonly #known = new Set<string>();

  constructor(properties: Properties) {
    this.#values = new Map(properties.map(([name, value]) => [name.toLowerCase(), value]));
    if (this.#values.size < properties.length) throw invalidParameter('a property is given more than once');
  }

  text(name: string): string | undefined {
    this.#known.add(name);
    return this.#values.get(name);
  }

  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.text(name);
    const found = choices.find((choice) => choice === value?.toLowerCase());
    if (value === undefined || found !== undefined) return found;
    throw invalidProperty(name, value, `Available values: ${choices.join(', ')}.`);
  }

  flag(name: string): boolean {
    return this.choice(name, ['true', 'false']) === 'true';
  }

  integer(name: string, min: number, max: number): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
    throw invalidProperty(name, value, `Valid values are the integers from ${min} to ${max}.`);
  }

  finish(): void {
    const unknown = [...this.#values.keys()].find((name) => !this.#known.has(name));
    if (unknown === undefined) return;
    const hint = this.#known.size === 0 ? undefined : `Available properties: ${[...this.#known].join(', ')}.`;
    throw invalidParameter(`unrecognized property "${unknown}"`, hint);
  }
}

export function invalidProperty(name: string, value: string, hint: string): SqlError {
  return invalidParameter(`invalid value for property "${name}": "${value}"`, hint);
}

export function cannotIndex(kind: string, typeName: string, hint?: string): SqlError {
  return new SqlError(SqlState.DatatypeMismatch, `${kind} cannot cover a column of type ${typeName}`, { hint });
}
