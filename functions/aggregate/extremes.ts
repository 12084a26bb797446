import { compareBytes, viewOf } from '../../lib/bytes.js';
import { notOrderable } from '../../lib/errors/arguments.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { isCollated, isOrderable } from '../../lib/types/predicates.js';
import { type Comparator, comparatorFor } from '../../lib/values/ordering.js';
import { withRoom } from '../../lib/grow.js';
import { type Utf8Vector, type Vector, layoutOf, readerOf } from '../../lib/vector/vector.js';
import { VectorWriter } from '../../lib/vector/writer.js';
import { ANY, type Call, type DataType, type Exact, type Value, aggregateFunction, sameAs } from '../define/index.js';
import { PickedValues } from './state/picked-values.js';

/** 1 for the greatest value, -1 for the least. */
type Direction = 1 | -1;

/** An aggregate whose result is all of its state. */
abstract class Keeper<Kept extends Value> implements Accumulator {
  protected readonly compare: Comparator;

  constructor(
    private readonly type: DataType,
    protected readonly direction: Direction,
  ) {
    this.compare = comparatorFor(type);
  }

  abstract reserve(count: number): void;
  abstract add(group: number, value: Kept): void;
  abstract result(group: number): Value;

  merge(group: number, other: this, otherGroup: number): void {
    const value = other.result(otherGroup);
    if (value !== null) this.add(group, value as Kept);
  }

  save(start: number, end: number): Vector {
    const writer = new VectorWriter(this.type, end - start);
    for (let group = start; group < end; group++) writer.set(group - start, this.result(group));
    return writer.finish(end - start);
  }

  load(groups: Int32Array, states: Vector): void {
    const read = readerOf(states);
    for (let row = 0; row < groups.length; row++) {
      const value = read(row);
      if (value !== null) this.add(groups[row], value as Kept);
    }
  }
}

class Extreme extends Keeper<Value> {
  readonly picked = new PickedValues();
  private readonly best: Value[] = [];

  reserve(count: number): void {
    while (this.best.length < count) this.best.push(null);
  }

  add(group: number, value: Value): void {
    const best = this.best[group];
    if (best === null || this.compare(value, best) * this.direction > 0)
      this.best[group] = this.picked.replace(best, value);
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

  constructor(type: DataType, direction: Direction) {
    super(type, direction);
    this.rare = new Extreme(type, direction);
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

/** Notes for each group its best row, plus 1. */
function findLeaders(groups: Int32Array, texts: Utf8Vector, direction: Direction, leaders: Int32Array): void {
  const { values: starts, ends, nulls } = texts;
  const view = viewOf(texts.bytes);
  for (let row = 0; row < groups.length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    const leader = leaders[groups[row]] - 1;
    if (leader < 0 || compareBytes(view, starts[row], ends[row], view, starts[leader], ends[leader]) * direction > 0)
      leaders[groups[row]] = row + 1;
  }
}

/** Of text that is bytes, only each group's best row of a batch becomes a string. */
class TextExtreme extends Extreme {
  /** For each group, its best row of the batch plus 1, or 0. */
  private leaders = new Int32Array(0);

  override reserve(count: number): void {
    super.reserve(count);
    this.leaders = withRoom(this.leaders, count);
  }

  addColumn(groups: Int32Array, values: Vector): void {
    if (values.layout !== 'utf8') return this.load(groups, values);
    const { leaders } = this;
    findLeaders(groups, values, this.direction, leaders);
    const read = readerOf(values);
    for (let row = 0; row < groups.length; row++) {
      if (leaders[groups[row]] !== row + 1) continue;
      leaders[groups[row]] = 0;
      this.add(groups[row], read(row));
    }
  }
}

function prepareExtreme({ name, types: [type] }: Call, direction: Direction): () => Accumulator {
  if (!isOrderable(type)) throw notOrderable(name, type);
  const layout = layoutOf(type);
  const isBinaryText = type.kind === 'string' && !isCollated(type);
  const Kind = layout === 'int32' || layout === 'float64' ? NumberExtreme : isBinaryText ? TextExtreme : Extreme;
  return () => new Kind(type, direction);
}

/**
 * The least `value`.
 * @param value Values of any type that has an order.
 * @returns The type of `value`.
 * @see min_by, least, array_min
 * @example fromColumns({ price: [8, null, 3, 12] }).agg(F.min('price')) // 3
 * @example sql`SELECT min(v) FROM VALUES ('pear'), (NULL), ('fig') AS t(v)` // fig
 */
export const min = aggregateFunction({
  args: [ANY],
  ignoresOrder: true,
  returns: sameAs(0),
  prepare: (call) => prepareExtreme(call, -1),
});

/**
 * The greatest `value`. NaN is above every number.
 * @param value Values of any type that has an order.
 * @returns The type of `value`.
 * @see max_by, greatest, array_max
 * @example fromColumns({ price: [8, null, 3, 12] }).agg(F.max('price')) // 12
 * @example sql`SELECT max(v) FROM VALUES (3), (12), (NULL) AS t(v)` // 12
 */
export const max = aggregateFunction({
  args: [ANY],
  ignoresOrder: true,
  returns: sameAs(0),
  prepare: (call) => prepareExtreme(call, 1),
});
