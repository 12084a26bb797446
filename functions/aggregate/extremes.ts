import { notOrderable } from '../../lib/errors/arguments.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { type Comparator, comparatorFor } from '../../lib/values/ordering.js';
import { withRoom } from '../../lib/vector/grow.js';
import { layoutOf } from '../../lib/vector/vector.js';
import { ANY, type Call, type Exact, type Value, aggregateFunction, sameAs } from '../define/index.js';

/** 1 for the greatest value, -1 for the least. */
type Direction = 1 | -1;

/** An aggregate whose result is all of its state. */
abstract class Keeper<Kept extends Value> implements Accumulator {
  abstract reserve(count: number): void;
  abstract add(group: number, value: Kept): void;
  abstract result(group: number): Value;

  merge(group: number, other: this, otherGroup: number): void {
    const value = other.result(otherGroup);
    if (value !== null) this.add(group, value as Kept);
  }

  save(group: number): [Value] | null {
    const value = this.result(group);
    return value === null ? null : [value];
  }

  load(group: number, [value]: [Kept]): void {
    this.add(group, value);
  }
}

class Extreme extends Keeper<Value> {
  private readonly best: Value[] = [];

  constructor(
    private readonly compare: Comparator,
    private readonly direction: Direction,
  ) {
    super();
  }

  reserve(count: number): void {
    while (this.best.length < count) this.best.push(null);
  }

  add(group: number, value: Value): void {
    const best = this.best[group];
    if (best === null || this.compare(value, best) * this.direction > 0) this.best[group] = value;
  }

  result(group: number): Value {
    return this.best[group];
  }
}

/** Keeps the best ordinary number of each group in a typed array, and leaves NaN and bigints to an `Extreme`. */
class NumberExtreme extends Keeper<Exact> {
  /** Multiplied by the direction. NaN while a group has none. */
  private best = new Float64Array(0);
  private readonly rare: Extreme;
  private hasRare = false;

  constructor(
    private readonly compare: Comparator,
    private readonly direction: Direction,
  ) {
    super();
    this.rare = new Extreme(compare, direction);
  }

  reserve(count: number): void {
    this.best = withRoom(this.best, count, NaN);
    if (this.hasRare) this.rare.reserve(this.best.length);
  }

  add(group: number, value: Exact): void {
    if (typeof value === 'number' && value === value) {
      const signed = value * this.direction;
      if (!(signed <= this.best[group])) this.best[group] = signed;
    } else {
      this.hasRare = true;
      this.rare.reserve(this.best.length);
      this.rare.add(group, value);
    }
  }

  result(group: number): Value {
    const best = this.best[group] * this.direction;
    const rare = this.hasRare ? this.rare.result(group) : null;
    return best !== best || (rare !== null && this.compare(rare, best) * this.direction > 0) ? rare : best;
  }
}

function prepareExtreme({ name, types: [type] }: Call, direction: Direction): () => Accumulator {
  if (!isOrderable(type)) throw notOrderable(name, type);
  const compare = comparatorFor(type);
  const layout = layoutOf(type);
  const Kind = layout === 'int32' || layout === 'float64' ? NumberExtreme : Extreme;
  return () => new Kind(compare, direction);
}

/**
 * The least `value`.
 * @param value Values of any type that has an order.
 * @returns The type of `value`.
 * @see min_by, least, array_min
 * @example fromColumns({ price: [8, null, 3, 12] }).agg(F.min('price')) // 3
 * @example sql`SELECT min(v) FROM VALUES ('pear'), (NULL), ('fig') AS t(v)` // fig
 */
export const min = aggregateFunction({ args: [ANY], returns: sameAs(0), prepare: (call) => prepareExtreme(call, -1) });

/**
 * The greatest `value`. NaN is above every number.
 * @param value Values of any type that has an order.
 * @returns The type of `value`.
 * @see max_by, greatest, array_max
 * @example fromColumns({ price: [8, null, 3, 12] }).agg(F.max('price')) // 12
 * @example sql`SELECT max(v) FROM VALUES (3), (12), (NULL) AS t(v)` // 12
 */
export const max = aggregateFunction({ args: [ANY], returns: sameAs(0), prepare: (call) => prepareExtreme(call, 1) });
