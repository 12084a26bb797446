import { createAccumulator } from '../../plan/bound-nodes.js';
import type { AggregateCall } from '../../plan/bound.js';
import type { Accumulator, MovingState, Partition, WindowKernel } from '../../plan/function.js';
import type { Value } from '../../values/value.js';

/** A frame this narrow is added up afresh, which also rounds exactly as Spark does. */
const NARROW_FRAME = 12;
/** A group cannot be emptied, so an accumulator that has handed out this many is replaced. */
const GROUPS_PER_ACCUMULATOR = 1024;
const NONE = -1;

/** An aggregate as a function over frames. */
export function frameKernel(call: AggregateCall): WindowKernel {
  const accumulator = createAccumulator(call);
  const frames = new FrameAggregator(call);
  return (partition) => {
    frames.forget();
    const afresh = (row: number): Value =>
      frames.resultOver(partition, partition.frameStart(row), partition.frameEnd(row));
    return accumulator.moving ? movingResults(partition, accumulator.moving.bind(accumulator), afresh) : afresh;
  };
}

/** Keeps one state, and moves its ends to those of each row's frame. */
function movingResults(
  partition: Partition,
  create: () => MovingState,
  afresh: (row: number) => Value,
): (row: number) => Value {
  let [state, start, end] = [create(), 0, 0];
  const change = (method: 'add' | 'remove', row: number): void => {
    const value = partition.argument(0, row);
    if (value !== null) state[method](value as never);
  };
  return (row) => {
    const first = partition.frameStart(row);
    const last = Math.max(first, partition.frameEnd(row));
    // A frame that is the whole partition has one result for all the rows that have it.
    if (last - first === partition.size && end === 0) return afresh(row);
    if (first < start || first > end || last < end) [state, start, end] = [create(), first, first];
    for (; start < first; start++) change('remove', start);
    for (; end < last; end++) change('add', end);
    const result = state.result();
    return result === undefined ? afresh(row) : result;
  };
}

/**
 * Aggregates a frame that moves forward, at a constant cost for each row. The frame is split at `middle`. The rows
 * after it are in one running group. Before it there is a group for each suffix, so rows can leave from the front.
 */
class FrameAggregator {
  private accumulator: Accumulator;
  private groups = 0;
  private start = NONE;
  private middle = NONE;
  private end = NONE;
  private running = NONE;
  /** The group of the suffix of one row. Longer suffixes follow it. */
  private shortestSuffix = NONE;
  private result: Value = null;
  private readonly args: Value[];

  constructor(private readonly call: AggregateCall) {
    this.accumulator = createAccumulator(call);
    this.args = call.args.map(() => null);
  }

  forget(): void {
    this.start = this.middle = this.end = NONE;
  }

  resultOver(partition: Partition, start: number, frameEnd: number): Value {
    const end = Math.max(start, frameEnd);
    if (start === this.start && end === this.end) return this.result;
    if (start < this.start || start > this.middle || end < this.end) this.restart(partition, start, end);
    for (; this.end < end; this.end++) this.add(this.running, partition, this.end);
    this.start = start;
    const { accumulator } = this;
    if (start === this.middle) return (this.result = accumulator.result(this.running));
    const whole = this.newGroup();
    accumulator.merge?.(whole, accumulator, this.shortestSuffix + this.middle - 1 - start);
    accumulator.merge?.(whole, accumulator, this.running);
    return (this.result = accumulator.result(whole));
  }

  private restart(partition: Partition, start: number, end: number): void {
    if (this.groups >= GROUPS_PER_ACCUMULATOR || (this.accumulator.heldBytes ?? 0) > 0) {
      this.accumulator = createAccumulator(this.call);
      this.groups = 0;
    }
    const { accumulator } = this;
    const slides = this.start !== NONE && end - start > NARROW_FRAME && accumulator.merge !== undefined;
    this.middle = this.end = slides ? end : start;
    this.running = this.newGroup();
    this.shortestSuffix = this.groups;
    for (let row = this.middle - 1; row >= start; row--) {
      const suffix = this.newGroup();
      this.add(suffix, partition, row);
      if (suffix > this.shortestSuffix) accumulator.merge?.(suffix, accumulator, suffix - 1);
    }
  }

  private newGroup(): number {
    this.accumulator.reserve(this.groups + 1);
    return this.groups++;
  }

  private add(group: number, partition: Partition, row: number): void {
    const { args } = this;
    for (let index = 0; index < args.length; index++) {
      if ((args[index] = partition.argument(index, row)) === null && !this.call.takesNull?.[index]) return;
    }
    if (args.length === 1) this.accumulator.add(group, args[0] as never);
    else this.accumulator.add(group, ...(args as never[]));
  }
}
