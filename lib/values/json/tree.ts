// JSON as it was written: every digit, the order of keys and repeated keys survive.

/** Any number but an integer of up to 15 digits, which is a plain `number`. */
export class JsonNumber {
  constructor(
    readonly text: string,
    readonly integral: boolean,
  ) {}

  toDouble(): number {
    const value = Number(this.text);
    return Number.isNaN(value) ? Number(this.text.replace('INF', 'Infinity')) : value;
  }
}

export class JsonArray {
  constructor(
    readonly items: readonly Json[],
    readonly source: string,
  ) {}
}

export class JsonObject {
  constructor(
    readonly keys: readonly string[],
    readonly values: readonly Json[],
    readonly source: string,
  ) {}
}

export type Json = null | boolean | string | number | JsonNumber | JsonArray | JsonObject;
