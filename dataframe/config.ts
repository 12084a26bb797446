import { unknownSetting, wrongArgument } from '../lib/errors/api.js';
import { stringArgument } from '../lib/js/arguments.js';
import type { Backend } from './backend.js';

/** The value of a setting. It is kept as text. */
export type SettingValue = string | number | boolean;

const keyOf = (key: unknown): string => stringArgument(key, "A setting's key");

/** `session.conf`: the settings, under Spark's keys. */
export class RuntimeConfig {
  private readonly backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.backend = backend;
  }

  /** A setting's value. If it has none, that is `otherwise`, or with no `otherwise` an error. */
  get<Otherwise = never>(key: string, ...otherwise: [otherwise?: Otherwise]): string | Otherwise {
    const value = this.backend.settings.get(keyOf(key));
    if (value === undefined && otherwise.length === 0) throw unknownSetting(key);
    return value ?? (otherwise[0] as Otherwise);
  }

  /** The settings that have been set. */
  get getAll(): Record<string, string> {
    return Object.fromEntries(this.backend.settings.given);
  }

  /** Sets a setting. It fails if the setting cannot take the value. */
  set(key: string, value: SettingValue): void {
    if (!['string', 'number', 'boolean'].includes(typeof value))
      throw wrongArgument("A setting's value", 'a string, a number or a boolean', value);
    this.backend.configure(keyOf(key), String(value));
  }

  /** Gives a setting its default again. */
  unset(key: string): void {
    this.backend.configure(keyOf(key), undefined);
  }
}
