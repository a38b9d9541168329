import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Dialect } from '../../dialect.ts';
import { SETTINGS } from './declarations.ts';
import { dialectOf } from './dialect.ts';
import { type Setting, text } from './setting.ts';

type Values = ReadonlyMap<Setting, unknown>;

/** Immutable, so that a savepoint is a reference to one. */
export interface SettingsState {
  readonly session: Values;
  /** These last until the transaction ends. */
  readonly local: Values;
}

const NONE: Values = new Map();
const REPORTED = [...SETTINGS.values()].filter((setting) => setting.reported);

/** Applications keep values of their own under dotted names, though not under prefixes that mean something to us. */
const CUSTOM_NAME = /^(?!(?:lakewire|cz|hnsw)\.)[\p{L}_][\p{L}\d_$]*(?:\.[\p{L}_][\p{L}\d_$]*)+$/u;

/** The settings of one session. Changes are part of the transaction that makes them. */
export class Settings {
  state: SettingsState = { session: NONE, local: NONE };
  #committed = this.state;
  /** What RESET returns to. */
  readonly #startup = new Map<Setting, unknown>();
  readonly #custom = new Map<string, Setting>();
  readonly #reported = new Map<Setting, string>();
  #reportedState: SettingsState | null = null;
  #dialect: { readonly state: SettingsState; readonly value: Dialect } | null = null;

  constructor(startup: Iterable<readonly [name: string, value: string]>) {
    for (const [name, value] of startup) {
      const setting = this.changeable(name);
      this.#startup.set(setting.beginsAs ?? setting.aliasOf ?? setting, setting.format.parse(value, setting.name));
    }
  }

  get<T>(setting: Setting<T>): T {
    return this.#valueIn(this.state, setting.aliasOf ?? setting) as T;
  }

  get dialect(): Dialect {
    if (this.#dialect?.state !== this.state) this.#dialect = { state: this.state, value: dialectOf(this) };
    return this.#dialect.value;
  }

  show(setting: Setting): string {
    return setting.format.show(this.get(setting));
  }

  resetValue(setting: Setting): unknown {
    if (setting.aliasOf) return this.resetValue(setting.aliasOf);
    return this.#startup.get(setting) ?? setting.preset?.(this) ?? setting.initial;
  }

  find(name: string): Setting | undefined {
    const key = name.toLowerCase();
    return SETTINGS.get(key) ?? this.#custom.get(key);
  }

  named(name: string): Setting {
    const setting = this.find(name);
    if (!setting) throw new SqlError(SqlState.UndefinedObject, `unrecognized configuration parameter "${name}"`);
    return setting;
  }

  /** The setting that SET means by a name. A new custom name makes one. */
  changeable(name: string): Setting {
    const key = name.toLowerCase();
    if (!this.find(key) && CUSTOM_NAME.test(key))
      this.#custom.set(key, { name, summary: '', format: text, initial: '' });
    const setting = this.named(name);
    if (!setting.readOnly) return setting;
    throw new SqlError(SqlState.CantChangeRuntimeParam, `parameter "${setting.name}" cannot be changed`);
  }

  /** With no value, it goes back to following its preset. */
  set<T>(named: Setting<T>, value: T | undefined, isLocal: boolean): void {
    const setting = named.aliasOf ?? named;
    const local = new Map(this.state.local);
    if (isLocal || setting.beginsAs) {
      this.state = { session: this.state.session, local: local.set(setting, value) };
    } else {
      local.delete(setting);
      this.state = { session: new Map(this.state.session).set(setting, value), local };
    }
  }

  resetAll(): void {
    this.state = { session: NONE, local: new Map([...this.state.local].filter(([setting]) => setting.beginsAs)) };
  }

  commit(): void {
    if (this.state.local.size > 0) this.state = { session: this.state.session, local: NONE };
    this.#committed = this.state;
  }

  rollback(): void {
    this.state = this.#committed;
  }

  /** Calls `report` for each reported setting that differs from when it was last reported. */
  reportChanges(report: (name: string, value: string) => void): void {
    if (this.#reportedState === this.state) return;
    this.#reportedState = this.state;
    for (const setting of REPORTED) {
      const value = this.show(setting);
      if (this.#reported.get(setting) !== value) report(setting.name, value);
      this.#reported.set(setting, value);
    }
  }

  #valueIn({ session, local }: SettingsState, setting: Setting): unknown {
    const value = local.get(setting) ?? session.get(setting);
    return value ?? (setting.beginsAs ? this.#valueIn(this.#committed, setting.beginsAs) : this.resetValue(setting));
  }
}
