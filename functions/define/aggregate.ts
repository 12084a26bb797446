import { claimMemory } from '../../lib/heap.js';
import { type AggregateTraits, type Bound } from '../../lib/plan/bound.js';
import { type Accumulator, type CallSite } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import { bytesOf } from '../../lib/vector/footprint.js';
import { boxed } from '../../lib/vector/vector.js';
import type { Fluent } from '../typing/fluent.js';
import { bindArguments, kernelArguments } from './bind-arguments.js';
import type { Call } from './call.js';
import type { ParameterLike } from './parameter.js';
import { Preparer } from './preparer.js';
import { publish } from './registry.js';
import { type Result, typeOfResult } from './result.js';
import { type Nullability, type Signature, displayOf, nullabilityOf } from './signature.js';

/**
 * Defines a function of a group of rows. The engine adds DISTINCT, FILTER and windows, and skips the rows with a NULL
 * argument unless its parameter is `orNull`. The keys of a WITHIN GROUP clause follow the arguments in `add`.
 */
export function aggregateFunction<
  const Args extends readonly ParameterLike[],
  Returns extends Result,
  Rest extends ParameterLike | undefined = undefined,
  const Nullable extends Nullability = true,
>(
  definition: Signature<Args, Rest> & {
    readonly returns: Returns;
    readonly nullable?: Nullable | Nullability;
    /** Gives the maker of empty accumulators. */
    readonly prepare: (call: Call, result: DataType) => () => Accumulator;
  } & AggregateTraits,
): Fluent<Args, Rest, Returns, Nullable> {
  const signature: Signature = { ...definition, clauses: ['distinct', ...(definition.clauses ?? [])] };
  const preparer = new Preparer(definition);
  const bind = (site: CallSite): Bound => {
    const bound = bindArguments(signature, site);
    const { call } = bound;
    const type = typeOfResult(definition.returns, call);
    const { args, takesNull } = kernelArguments(bound, preparer);
    const orders = call.withinGroup ?? [];
    return {
      kind: 'aggregate',
      name: call.name,
      type,
      nullable: nullabilityOf(definition.nullable, call, true),
      text: displayOf(signature, call),
      args: [...args, ...orders.map((order) => order.key)],
      takesNull: [...takesNull, ...orders.map(() => true)],
      distinct: call.distinct,
      operation: preparer.operation(call, type),
      ignoresOrder: definition.ignoresOrder,
      ignoresValues: definition.ignoresValues,
      needsWholePartition: definition.needsWholePartition || orders.length > 0,
    };
  };
  return publish(signature, bind, preparer) as Fluent<Args, Rest, Returns, Nullable>;
}

/** An aggregate as the life of one group's state. `add` and `merge` may change `state` and return it. */
export interface Fold<State> {
  start(): State;
  add(state: State, ...args: never[]): State;
  /** Must leave `later` as it is, and keep nothing mutable of it. States that merge are values, arrays and plain objects. */
  merge?(state: State, later: State): State;
  /** Must leave the state as it is. */
  finish(state: State): Value;
  /** For a state that keeps values: how many. They count toward the memory limit. */
  sizeOf?(state: State): number;
  readonly moving?: Accumulator['moving'];
}

const BYTES_PER_KEPT_VALUE = 24;
const KEPT = 'the values that an aggregate keeps';

class FoldAccumulator<State> implements Accumulator {
  protected readonly states: State[] = [];
  readonly merge?: (group: number, other: FoldAccumulator<State>, otherGroup: number) => void;
  readonly moving?: Accumulator['moving'];
  readonly save?: Accumulator['save'];
  readonly load?: Accumulator['load'];

  constructor(private readonly fold: Fold<State>) {
    this.moving = fold.moving;
    const { merge } = fold;
    if (!merge) return;
    this.merge = (group, other, otherGroup) => {
      claimMemory((fold.sizeOf?.(other.states[otherGroup]) ?? 0) * BYTES_PER_KEPT_VALUE, KEPT);
      this.states[group] = merge(this.states[group], other.states[otherGroup]);
    };
    // A state that keeps its rows' values would be no smaller than the rows.
    if (fold.sizeOf) return;
    this.save = (start, end) => boxed(this.states.slice(start, end).map((state) => [state] as Value));
    this.load = (groups, { values }) =>
      groups.forEach((group, row) => (this.states[group] = merge(this.states[group], (values[row] as State[])[0])));
  }

  reserve(count: number): void {
    while (this.states.length < count) this.states.push(this.fold.start());
  }

  add(group: number, ...args: never[]): void {
    this.states[group] = this.fold.add(this.states[group], ...args);
  }

  result(group: number): Value {
    claimMemory((this.fold.sizeOf?.(this.states[group]) ?? 0) * BYTES_PER_KEPT_VALUE, KEPT);
    return this.fold.finish(this.states[group]);
  }
}

class KeepingAccumulator<State> extends FoldAccumulator<State> {
  heldBytes = 0;

  constructor(
    fold: Fold<State>,
    private readonly sizeOf: (state: State) => number,
  ) {
    super(fold);
  }

  override add(group: number, ...args: never[]): void {
    const before = this.sizeOf(this.states[group]);
    super.add(group, ...args);
    if (this.sizeOf(this.states[group]) > before) this.heldBytes += BYTES_PER_KEPT_VALUE + bytesOf(args[0]);
  }
}

/** Accumulators that keep an object for each group: the short way, where typed arrays would not pay. */
export function folding<State>(fold: Fold<State>): () => Accumulator {
  const { sizeOf } = fold;
  return () => (sizeOf ? new KeepingAccumulator(fold, sizeOf) : new FoldAccumulator(fold));
}
