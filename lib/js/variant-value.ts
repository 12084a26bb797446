import { UTC, type Zone } from '../values/datetime/zone.js';
import { parseVariant } from '../values/variant/json.js';
import { variantJson } from '../values/variant/text.js';
import type { Variant } from '../values/variant/variant.js';
import { stringArgument } from './arguments.js';

/** A value of the type VARIANT. */
export class VariantValue {
  readonly #held: Variant;
  readonly #zone: Zone;

  /** @internal */
  constructor(held: Variant, zone: Zone) {
    this.#held = held;
    this.#zone = zone;
  }

  /** The variant that JSON text spells. */
  static parseJson(text: string): VariantValue {
    return new VariantValue(parseVariant(stringArgument(text, 'JSON text')), UTC);
  }

  /** @internal */
  static heldBy(value: VariantValue): Variant {
    return value.#held;
  }

  /** JSON text, with every digit of its numbers. */
  toString(): string {
    return variantJson(this.#held, this.#zone);
  }

  /** Plain JS data, as `JSON.parse` would give it. */
  toJSON(): unknown {
    return JSON.parse(this.toString());
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `VariantValue ${JSON.stringify(this.toJSON())}`;
  }
}
