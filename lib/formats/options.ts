import { invalidOption, invalidOptionMap, invalidOptionTypes } from '../errors/files.js';
import type { Settings } from '../settings.js';
import type { DataType } from '../types/data-type.js';
import { type Zone, zoneOf } from '../values/datetime/zone.js';
import type { MapValue, Value } from '../values/value.js';

/** The option that gives the pattern of each type that has one. */
export const FORMAT_OPTIONS = { date: 'dateFormat', timestamp: 'timestampFormat', timestamp_ntz: 'timestampNTZFormat' };

export function formatOptionOf({ kind }: DataType): string | undefined {
  return (FORMAT_OPTIONS as Partial<Record<string, string>>)[kind];
}

/** The options of a format. Names match in any letter case, and one that was not given is `undefined`. */
export class FormatOptions {
  readonly given = new Map<string, string>();

  constructor(entries: Iterable<readonly [string, string]> = []) {
    for (const [name, value] of entries) this.given.set(name.toLowerCase(), value);
  }

  /** From a function's argument: its type, if it was given, and its value, if it is constant. */
  static ofArgument(type: DataType | undefined, value: Value | undefined): FormatOptions {
    if (type === undefined) return new FormatOptions();
    if (type.kind !== 'map' || value == null) throw invalidOptionMap();
    const { keys, values } = value as MapValue;
    if (![...keys, ...values].every((item) => typeof item === 'string')) throw invalidOptionTypes();
    return new FormatOptions(keys.map((key, index) => [key as string, values[index] as string]));
  }

  /** These options over some defaults. */
  over(defaults: Readonly<Record<string, string>>): FormatOptions {
    return new FormatOptions([...Object.entries(defaults), ...this.given]);
  }

  has(name: string): boolean {
    return this.given.has(name.toLowerCase());
  }

  text(name: string): string | undefined {
    return this.given.get(name.toLowerCase());
  }

  /** An option that takes one text or several. Several are held as a JSON array, which is also how SQL gives them. */
  list(name: string): readonly string[] {
    const text = this.text(name);
    if (text === undefined) return [];
    try {
      const items: unknown = text.startsWith('["') ? JSON.parse(text) : undefined;
      return Array.isArray(items) && items.every((item) => typeof item === 'string') ? items : [text];
    } catch {
      return [text];
    }
  }

  flag(name: string): boolean | undefined {
    const word = this.choice(name, ['true', 'false']);
    return word && word === 'true';
  }

  integer(name: string): number | undefined {
    return this.numeric(name, /^[+-]?\d{1,15}$/, 'an integer');
  }

  count(name: string): number | undefined {
    return this.numeric(name, /^\+?\d{1,15}$/, 'an integer of 0 or more');
  }

  number(name: string): number | undefined {
    return this.numeric(name, /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, 'a number');
  }

  /** One of some words, in any letter case. */
  choice<const Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const word = words.find((known) => known.toLowerCase() === text.toLowerCase());
    if (word === undefined) throw invalidOption(name, text, words.map((known) => `'${known}'`).join(' or '));
    return word;
  }

  encoding(): string | undefined {
    return this.text('encoding') ?? this.text('charset');
  }

  lineSeparator(): string | undefined {
    const separator = this.text('lineSep');
    if (separator === '') throw invalidOption('lineSep', separator, 'at least one character');
    return separator;
  }

  /** The option `timeZone`, or else the session's. */
  zone(settings: Settings): Zone {
    const id = this.text('timeZone');
    return id === undefined ? settings.zone : zoneOf(id);
  }

  private numeric(name: string, pattern: RegExp, expected: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!pattern.test(text.trim())) throw invalidOption(name, text, expected);
    return Number(text);
  }
}
