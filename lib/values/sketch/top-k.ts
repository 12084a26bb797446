// The frequent-items sketch of Apache DataSketches: Misra-Gries counters in an open-addressing table, which lowers them
// all by their median when it is full. The table has that library's layout, so that ties and bytes are Spark's too.
import { Word } from '../hash/word.js';
import { avalanche } from '../hash/murmur128.js';
import type { Key } from '../ordering.js';
import type { Value } from '../value.js';

export const LEAST_TABLE_BITS = 3;
const LOAD = 0.75;
const SAMPLE_SIZE = 1024;
const GOLDEN_SECTION = 0.6180339887498949;

export interface Counter {
  readonly item: NonNullable<Value>;
  count: number;
}

export interface ItemIdentity {
  keyOf(item: Value): Key;
  /** Java's `hashCode`. */
  hashOf(item: never): number;
}

export class TopKSketch {
  /** The most that a counter may be too low by. */
  error = 0;
  total = 0;
  nulls = 0;
  private slots: (Counter | undefined)[];
  private readonly counters = new Map<Key, Counter>();

  constructor(
    private readonly identity: ItemIdentity,
    readonly mostBits: number,
    bits = LEAST_TABLE_BITS,
  ) {
    this.slots = new Array<undefined>(2 ** bits).fill(undefined);
  }

  static tracking(identity: ItemIdentity, items: number): TopKSketch {
    return new TopKSketch(identity, Math.max(LEAST_TABLE_BITS, Math.ceil(Math.log2(Math.ceil(items / LOAD)))));
  }

  get size(): number {
    return this.counters.size;
  }

  get bits(): number {
    return Math.log2(this.slots.length);
  }

  add(item: Value, count = 1): this {
    if (item === null) {
      this.nulls += count;
      return this;
    }
    this.total += count;
    const key = this.identity.keyOf(item);
    const known = this.counters.get(key);
    if (known) known.count += count;
    else this.insert(key, { item, count });
    return this;
  }

  merge(other: TopKSketch): this {
    const total = this.total + other.total;
    for (const { item, count } of other.scattered()) this.add(item, count);
    this.total = total;
    this.error += other.error;
    this.nulls += other.nulls;
    return this;
  }

  /** A copy as Spark has it for a result: stored, loaded and merged into an empty sketch. That decides the order of ties. */
  shuffled(): TopKSketch {
    const loaded = new TopKSketch(this.identity, this.mostBits, this.bits);
    for (const { item, count } of this.inTableOrder()) loaded.add(item, count);
    Object.assign(loaded, { error: this.error, total: this.total, nulls: this.nulls });
    return new TopKSketch(this.identity, this.mostBits).merge(loaded);
  }

  inTableOrder(): Counter[] {
    return this.slots.filter((counter) => counter !== undefined);
  }

  /** The `k` most frequent items that surely are frequent, NULL among them, each with its count. */
  top(k: number): [Value, number][] {
    const sure = this.scattered().filter(({ count }) => count >= this.error);
    const items = sure.map(({ item, count }): [Value, number] => [item, count + this.error]);
    if (this.nulls > 0) items.push([null, this.nulls]);
    return items.sort((left, right) => right[1] - left[1]).slice(0, k);
  }

  /** In an order that does not fill another table in clusters. */
  private scattered(): Counter[] {
    const { slots } = this;
    const stride = Math.floor(slots.length * GOLDEN_SECTION) | 1;
    return slots.map((_, step) => slots[(step * stride) % slots.length]).filter((counter) => counter !== undefined);
  }

  private insert(key: Key, counter: Counter): void {
    this.counters.set(key, counter);
    this.place(counter);
    if (this.size <= LOAD * this.slots.length) return;
    if (this.bits < this.mostBits) this.rebuild(this.inTableOrder(), 2 * this.slots.length);
    else this.purge();
  }

  private place(counter: Counter): void {
    const { slots } = this;
    const hash = this.identity.hashOf(counter.item as never);
    let at = avalanche(new Word(hash >> 31, hash)).low & (slots.length - 1);
    while (slots[at]) at = (at + 1) % slots.length;
    slots[at] = counter;
  }

  private rebuild(counters: readonly Counter[], length: number): void {
    this.slots = new Array<undefined>(length).fill(undefined);
    for (const counter of counters) this.place(counter);
  }

  private purge(): void {
    const sample = Float64Array.from(this.inTableOrder().slice(0, SAMPLE_SIZE), ({ count }) => count).sort();
    const median = sample[sample.length >> 1];
    this.error += median;
    for (const [key, counter] of this.counters) if ((counter.count -= median) <= 0) this.counters.delete(key);
    // Starting after a gap keeps the order within each run of collisions.
    const gap = this.slots.indexOf(undefined);
    const rotated = [...this.slots.slice(gap), ...this.slots.slice(0, gap)];
    this.rebuild(
      rotated.filter((counter): counter is Counter => counter !== undefined && counter.count > 0),
      rotated.length,
    );
  }
}
