import type { DataType } from '../../types/data-type.js';
import { type Key, keyFor } from '../ordering.js';
import type { Value } from '../value.js';

/** The Misra–Gries summary of one group: every value with a share over 1 / `capacity`, and perhaps some others. */
export class FrequentItemsAccumulator {
  private readonly counters = new Map<Key, { readonly value: Value; count: number }>();
  private readonly keyOf: (value: Value) => Key;

  constructor(
    type: DataType,
    private readonly capacity: number,
  ) {
    this.keyOf = keyFor(type);
  }

  reserve(): void {
    // There is only one group.
  }

  add(_group: number, value: Value): void {
    const key = this.keyOf(value);
    const counter = this.counters.get(key);
    if (counter) counter.count++;
    else if (this.counters.size < this.capacity) this.counters.set(key, { value, count: 1 });
    else for (const [other, entry] of this.counters) if (--entry.count === 0) this.counters.delete(other);
  }

  result(): Value {
    return [...this.counters.values()].map(({ value }) => value);
  }
}
